import { Component, type ReactNode } from 'react';
import { Failure } from '../parts/states.tsx';

interface Props {
  readonly location: string;
  readonly children: ReactNode;
}

/** Keeps the navigation when a page fails, as when an upgrade has replaced the code that it was about to load. */
export class PageBoundary extends Component<Props, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override componentDidUpdate(before: Props): void {
    if (this.state.error && before.location !== this.props.location) this.setState({ error: undefined });
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failure error={error} retry={() => location.reload()} /> : this.props.children;
  }
}
