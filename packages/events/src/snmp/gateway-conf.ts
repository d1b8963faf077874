/** `imevtgw.conf`: how traps become events. */
import { SEVERITIES } from '@yakan/core-model';
import { type ConfLine, expected } from './conf-lines.ts';
import { TRAP_SEVERITIES, type TrapSeverity } from './trap-names.ts';

export interface GatewayConf {
  url?: string;
  eventServer?: string;
  severities: Partial<Record<TrapSeverity, string>>;
  /** None means every host. */
  sources: { readonly host: string; readonly place: string }[];
  /** `var_expand 1` */
  expandsAll: boolean;
  /** `var_option $E` */
  namesEnterprise: boolean;
}

interface Statement {
  readonly form: string;
  /** Tells whether the values are right. */
  read(conf: GatewayConf, values: readonly string[]): boolean;
}

const STATEMENTS = new Map<string, Statement>(
  Object.entries({
    nnm_url_base: { form: 'URL', read: (conf, values) => (conf.url = values.join('')) !== '' },
    severity: {
      form: `${TRAP_SEVERITIES.join('|')} to ${Object.values(SEVERITIES).join('|')}`,
      read(conf, [from, to, level, ...rest]) {
        const severity = TRAP_SEVERITIES.find((each) => each === from);
        if (severity) conf.severities[severity] = level;
        const isLevel = Object.values(SEVERITIES).includes(level ?? '');
        return severity !== undefined && to === 'to' && isLevel && rest.length === 0;
      },
    },
    var_expand: {
      form: '0|1',
      read: (conf, values) => (conf.expandsAll = values.join() === '1') || values.join() === '0',
    },
    var_option: {
      form: '[$E] [$e]',
      read(conf, values) {
        conf.namesEnterprise ||= values.includes('$E');
        return values.every((value) => value === '$E' || value === '$e');
      },
    },
    imevt_server: {
      form: 'name',
      read: (conf, values) => (conf.eventServer = values[0]) !== undefined && values.length === 1,
    },
    // JP1 itself has had no use for it since version 11.
    imevt_regkind: { form: '', read: () => true },
  } satisfies Record<string, Statement>),
);

export function parseGatewayConf(lines: readonly ConfLine[]): GatewayConf {
  const conf: GatewayConf = {
    severities: {
      normal: 'Information',
      warning: 'Warning',
      minor: 'Error',
      major: 'Critical',
      critical: 'Alert',
    },
    sources: [],
    expandsAll: false,
    namesEnterprise: false,
  };
  let block: ConfLine | undefined;
  for (const line of lines) {
    const { text, words, place, fault } = line;
    const [keyword = '', ...values] = words;
    const statement = STATEMENTS.get(keyword);
    if (block) {
      if (text === 'end-filter') block = undefined;
      else if (keyword === 'source' && values.length > 0)
        conf.sources.push(...values.map((host) => ({ host, place })));
      else fault(expected('source host..., end-filter'));
    } else if (text === 'snmp-filter') {
      block = line;
    } else if (!statement) {
      fault(expected(['snmp-filter', ...STATEMENTS.keys()].join(', ')));
    } else if (!statement.read(conf, values)) {
      fault(expected(`${keyword} ${statement.form}`));
    }
  }
  block?.fault({ en: 'snmp-filter has no end-filter', ja: 'snmp-filter に対応する end-filter がありません' });
  return conf;
}
