/** The English and the Japanese heading, then others that are read as well. */
export type Headings = readonly [en: string, ja: string, ...others: string[]];

/** Columns that are not simply one key. */
// prettier-ignore
export const UNIT_HEADINGS = {
  section: ['Section', '処理区分', '区分'],
  name: ['Unit name', 'ユニット名', 'ユニット名称'],
  parent: ['Complete name of upper unit', '上位ユニット完全名', 'Upper unit', '上位ユニット', '上位ユニット名'],
  ty: ['Unit type', 'ユニット種別'],
  previous: ['Previous', '先行ユニット名', 'Previous unit', '先行', '先行ユニット'],
  relation: ['Relation type', '接続種別', '関連種別', '関連線種別', '関連線の種類'],
  row: ['Position: Row', '位置情報: 行', 'Position information: Row', 'Position: Rows', 'Row', '位置: 行', '位置情報: 縦', '行'],
  column: ['Position: Column', '位置情報: 列', 'Position information: Column', 'Position: Columns', 'Column', '位置: 列', '位置情報: 横', '列'],
  rows: ['Size: Rows', 'サイズ: 行数', 'Rows', 'サイズ: 行', 'サイズ: 縦', '行数'],
  columns: ['Size: Columns', 'サイズ: 列数', 'Columns', 'サイズ: 列', 'サイズ: 横', '列数'],
  recovery: ['Normal or recovery', '通常・リカバリー'],
  owner: ['Owner', '所有者'],
  resourceGroup: ['JP1 resource group', 'JP1資源グループ'],
  mode: ['Permission mode', '許可モード'],
  startType: ['Start day: Type', '開始日: 種別'],
  startMonth: ['Start year/month', '開始年月', 'Year/Month', '年月'],
  startDay: ['Start day', '開始日', 'Start day: Day', '開始日: 日', 'sd'],
  offsetLimit: ['Max. shiftable days', '起算猶予日数'],
  pattern: ['Input regular expression', '正規表現', 'Regular expression', '入力正規表現'],
  macro: ['Output macro variable', '出力マクロ変数'],
  other: ['Other definition information', 'その他の定義情報', 'その他の定義情報部'],
  note: ['Notes', '備考', 'Note', 'Remarks', 'No.', 'メモ', '項番', 'Result', 'Execution result', '実行結果'],
} as const satisfies Record<string, Headings>;

/** A key that is not listed is headed by its own name. */
// prettier-ignore
export const KEY_HEADINGS: Readonly<Record<string, Headings>> = {
  cm: ['Comment', 'コメント'], ex: ['Exec-agent', '実行エージェント'], pr: ['Priority', '実行優先順位'],
  eun: ['Waiting-target units', '待ち合わせ対象ユニット'], mm: ['Wait method', '待ち合わせ方法'],
  nmg: ['No generations to wait for', '待ち合わせ対象の世代がない場合'],
  ega: ['Awaited generation ends abnormally', '実行世代が異常終了した場合'],
  uem: ['Awaited start condition is not met', '監視未起動終了した場合'],
  ha: ['Hold', '保留'], etm: ['Job time-out', '打ち切り時間'], fd: ['Time required for execution', '実行所要時間'],
  eu: ['Executed by', '実行ユーザー種別'], jty: ['Exec. service', '実行先サービス'],

  gty: ['Job group type', 'ジョブグループ種別'], op: ['Open day', '運用日'], cl: ['Closed day', '休業日'],
  sdd: ['Base day', '基準日'], md: ['Base month', '月区分'], stt: ['Base time', '基準時刻'],

  st: ['Start time', '開始時刻'], sy: ['Delayed start', '開始遅延'], ey: ['Delayed end', '終了遅延'],
  ln: ['Rule number to link', 'リンクするルール番号'], cy: ['Processing cycle', '処理サイクル'],
  sh: ['Substitute schedule', '休業日の振り替え'],
  shd: ['Substitute schedule: Max. shiftable days', '振り替え猶予日数'],
  cftd: ['Schedule by days from start', '起算スケジュール'],
  wc: ['Start condition: Times', '起動条件: 回数'], wt: ['Start condition: Period', '起動条件: 時間'],
  ed: ['Valid until', '有効期日'], jc: ['Job group name', 'カレンダー参照ジョブグループ名'],
  ejn: ['Exclusive jobnet', '排他ジョブネット名'], de: ['Depends on upper-level jobnet', '上位のジョブネットに依存する'],
  rg: ['No. logs to keep', '保存世代数'], ni: ['Nice value', 'nice値'], cd: ['Time-out period', 'ジョブネットの打ち切り時間'],
  ms: ['Schedule option', 'スケジューリング方式'], mp: ['Concurrent exec.', '多重起動'], rh: ['Target manager', '実行マネージャー'],

  ncl: ['Exec. order control', '実行順序制御'], ncn: ['Jobnet connector', 'ジョブネットコネクタ名'],
  ncs: ['Synchronize with connector', '実行順序制御方式'], ncr: ['Connect destination', '接続先ジョブネット名'],
  ncex: ['Connection range', '接続範囲'], nchn: ['Connection host', '接続ホスト名'], ncsv: ['Connection service', '接続サービス名'],
  cond: ['Start condition type', '起動条件の種別'], mcs: ['Concurrent monitoring', '監視世代の多重起動'],
  cgs: ['Keep waiting generations', '実行世代の滞留'], ab: ['After an abnormal end', '異常終了後の動作'],
  mh: ['Manager host', 'マネージャーホスト名'], mu: ['Manager unit', 'マネージャーユニット名'],

  te: ['Command statement', 'コマンド文'],
  sc: ['Execution file name', '実行ファイル名', 'Script file name', 'スクリプトファイル名'],
  prm: ['Parameters', 'パラメーター', 'パラメータ'], wkp: ['Working path', '作業用パス'], ev: ['Environment file', '環境変数ファイル名'],
  env: ['Environment variables', '環境変数'], si: ['Standard input', '標準入力ファイル名'],
  so: ['Standard output', '標準出力ファイル名'], se: ['Standard error', '標準エラー出力ファイル名'],
  soa: ['Standard output: Append', '標準出力: 追加書き'], sea: ['Standard error: Append', '標準エラー出力: 追加書き'],
  un: ['User name', '実行時のユーザー'], cty: ['Custom type', 'カスタム種別'],
  jd: ['End judgment: Rule', '終了判定: 判定結果', 'Rule', 'End judgment', '終了判定'],
  wth: ['Warning threshold', '警告しきい値'], tho: ['Abnormal threshold', '異常しきい値'],
  jdf: ['End judgment: File name', '終了判定: ファイル名'], abr: ['Retry on abnormal end', '異常終了時リトライ'],
  rjs: ['Retry: Lowest code', 'リトライ: 終了コードの下限'], rje: ['Retry: Highest code', 'リトライ: 終了コードの上限'],
  rec: ['Retry: Times', '最大リトライ回数'], rei: ['Retry: Interval', 'リトライ間隔'],

  ej: ['Condition', '判定条件'], ejc: ['Return code', '判定値'],
  ejl: ['Return code (Lower limit)', '終了コード (下限値)'], ejh: ['Return code (Upper limit)', '終了コード (上限値)'],
  ejf: ['File to judge', '判定ファイル名'], ejv: ['Variable name', '変数名'],
  ejt: ['Variable (string)', '変数 (文字列)'], eji: ['Variable (number)', '変数 (数値)'],
  ejs: ['Variable (number) (Lower limit)', '変数 (数値) (下限値)'], ejg: ['Variable (number) (Upper limit)', '変数 (数値) (上限値)'],
  ejm: ['Judgment Condition (Lower limit)', '境界条件 (下限値)'], eju: ['Judgment Condition (Upper limit)', '境界条件 (上限値)'],

  qu: ['Queue name', 'キュー名'], qm: ['Queue host', 'キューのホスト名'], req: ['Submitted job name', 'サブミットするジョブ名'],
  da: ['Destination / Broadcast Agent', '宛先/一斉配信エージェント'], fxg: ['Broadcast execution', '一斉実行'],
  htcfl: ['Conn. configuration file name', '接続設定ファイル名'], htknd: ['Request type', 'リクエスト種別'],
  htstf: ['Status file name', 'ステータス格納ファイル名'], htspt: ['How to store received data', '受信データの格納方法'],
  htrhf: ['Received header file name', '受信ヘッダー格納ファイル名'], htrbf: ['Received body file name', '受信ボディ格納ファイル名'],

  jpoif: ['Event information to pass on', 'イベント引き継ぎ情報'], ets: ['Status after time-out', '打ち切り時の状態'],
  evwid: ['Event ID to wait for', '監視するイベントID'], evhst: ['Event host', 'イベントのホスト名'],
  evwms: ['Message to wait for', '監視するメッセージ'], evsid: ['Event ID to send', '送信するイベントID'],
  evsms: ['Message to send', '送信するメッセージ'], flwf: ['File to monitor', '監視対象ファイル名'],
  flwc: ['Monitoring conditions', '監視条件'], flwi: ['Monitoring interval', '監視間隔'], tmitv: ['Waiting time', '待ち時間'],
  lffnm: ['Log file name', 'ログファイル名'], lftpd: ['Trap data', 'トラップデータ'],
  mladr: ['Mail addresses', 'メールアドレス'], mlsbj: ['Subject', '件名'], mltxt: ['Mail body', '本文'],
};
