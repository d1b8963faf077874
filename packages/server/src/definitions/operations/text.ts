import { childrenOf, requireUnit, ROOT_PATH } from '@yakan/core-model';
import { printUnit } from '@yakan/definition-parser';
import { visibilityOf } from '../../access/visibility.ts';
import { serviceOperation } from '../../operation/operation.ts';
import { unitPath } from '../../operation/request-parts.ts';
import { treeVersion } from '../tree-version.ts';

/** One unit with all below it, to be edited and given to `units/plan`. For `/`, all that it holds. */
export const unitText = serviceOperation(
  { name: 'units/text', need: 'view' },
  { unit: unitPath },
  ({ service }, { unit: path }) =>
    service.read((view) => {
      const unit = requireUnit(view.definitions, path);
      visibilityOf(view).requireWhole(path);
      return {
        path,
        type: unit.type,
        text: (path === ROOT_PATH ? childrenOf(unit) : [unit]).map((each) => printUnit(each)).join(''),
        /** Of all the service's definitions, as in a plan. */
        version: treeVersion(view.definitions),
        /** Of this unit alone: an editor can tell by it whether another's change touched its text. */
        unitVersion: treeVersion(unit),
      };
    }),
);
