// A small valid file of each kind, with the marks that `variants.ts` explains.

/** CP932's own characters, and those whose second byte is \, { or }. */
export const JAPANESE = '①髙～表ソ能ボマ本の売上';

export const DEFINITION = `/* ${JAPANESE} */
unit¦=¦表¦,¦,¦jp1admin¦,¦;
{
ty=n;¦cm¦=¦"${JAPANESE}"¦;
el=ソ¦,¦j¦,¦+80+48;
el=本,j,+240+48;
el=f,flwj,+400+48;
ar=(¦f=ソ¦,¦t=本¦,¦seq¦);
sd=1¦,¦2027/⁰5/*⁰1;
st=1,⁰2:⁰5;
cy=1,(1¦,¦m);
sy=1,⁰3:00;
unit=ソ,,,;
{¦ty=j;␣te="echo #"能#" ##1";␣env="A=1";␣tho=⁰4;¦}
unit=本,,,;
{
ty=j;
sc="C:\\ボ\\マ";
}
unit=f,,,;
{
ty=flwj;
flwf="/in/*.csv";
flwc=c:d;
}
}
`;

export const WORKBOOK = `ユニット名,ユニット種別,上位ユニット完全名,コメント
表,n,/,${JAPANESE},
ソ,j,/表,"a, ""b""",
`;

export const SITE_MAPPING = `# ${JAPANESE}
agent␣test1␣prod1
user␣a␣b␣# 本番
path␣"/test/表 1"␣/prod/能
`;

export const CALENDAR = `# ${JAPANESE}
cl¦:¦su
op=2027/⁰5/⁰2¦;
cl:2027/⁰6/mo:2
`;

export const HOLIDAYS = `国民の祝日・休日月日,名称
2027/⁰5/⁰3¦,¦${JAPANESE}
"2027年⁰5月⁰4日",みどりの日
R9.⁰5.⁰5,こどもの日
`;

export const ICALENDAR = `BEGIN:VCALENDAR
BEGIN:VEVENT
UID:1
DTSTART;VALUE=DATE:20270503
DTEND;VALUE=DATE:20270505
RRULE:FREQ=YEARLY;COUNT=2
SUMMARY:${JAPANESE}
END:VEVENT
END:VCALENDAR
`;

export const SCHEDULE = `/* ${JAPANESE} */
PLAN¦=¦表¦,¦202705030100¦,¦h¦;
{
JOB=ソ,n,c;␣PLAN=本,202705030200;¦{¦JOB=マ,h;¦}
}
`;

export const REGISTRATIONS = `# Service: AJSROOT1
{
UNIT¦=¦/表/ボ
METHOD=fixed
TZ=Asia/Tokyo
REGISTERED=2027-⁰5-⁰1
FUTURE_GENERATIONS=⁰3
MACRO=AJS2A:"${JAPANESE}"
PLAN=ボ,202705030100,h;␣{␣JOB=ソ,n,c;␣}
}
`;

export const AGENTS = `$フラグ,名前
A¦,¦ap1¦,¦host1¦,¦"08:00-20:00=⁰2¦,¦20:00-08:00=10"¦,¦,¦Ef¦,¦${JAPANESE}
,,,,,,
G,表,,,"ap1:⁰8¦,¦ap2",Hd,,
`;

export const EVENT_FILTER = `B.ID␣IN␣4107␣4108
B.MESSAGE␣SUBSTR␣${JAPANESE}\u3000異常
OR
E.SEVERITY␣IN␣Error␣Warning
EXCLUDE
E.OBJECT_NAME REGEX ^a.*b$
`;

export const EVENT_ITEMS = `# ${JAPANESE}
E.RESULT_CODE
START_TIME
`;

export const AUTOMATED_ACTIONS = `DESC_VERSION¦=¦4
cmn
sta␣true
end-cmn
act␣${JAPANESE}
prm␣⁰1
eid␣4107
cnd
E.SEVERITY␣IN␣Error␣Warning
B.MESSAGE␣REGEX␣(表.*)%20本
B.TIME␣TRANGE␣2027-05-01T00:00:00+09:00␣2027-06-01T00:00:00+09:00
end-cnd
cmd␣/opt/call.sh "$EVMSG$ENC" $EV"OBJECT_NAME"
det␣⁰5
end-act
`;

export const OLD_AUTOMATED_ACTIONS = `DESC_VERSION¦=¦2
:state_watch¦=¦true
+⁰1␣$4107␣/${JAPANESE}/¦,¦,¦,¦/---EW---/␣A=/x/¦,¦B=/y/¦:¦d=ap1␣dt=⁰30␣/opt/tell ${JAPANESE}
`;

export const RESPONSE_ACTIONS = `{
"meta":¦{¦"version":¦"1"¦},
"actions":¦[{
"label":¦"${JAPANESE}\u3000\\"a\\"",
"conditions":¦[{¦"key":¦"B.ID",¦"ope":¦"IN",¦"val":¦["4107"]¦}],
"action":¦{¦"type":¦"restapi",¦"params":¦{¦"url":¦"http://127.0.0.1/a",¦"body":¦{¦"a":¦["\${event:EVMSG:}"]¦}¦}¦}
}]
}
`;

export const ACTION_NOTICES = `[STATE_WATCH]
EVENT¦=¦false
COMMAND¦=¦/opt/tell ${JAPANESE} $ACTSEQNO
[End]
`;

export const CONFIG = `# 設定
YAKAN_PORT¦=¦⁰8080
TZ=Asia/Tokyo
YAKAN_SMTP_URL=smtp://a:b@127.0.0.1:25
YAKAN_VAR_A¦=¦"${JAPANESE}"
`;

export const CERTIFICATE = `${JAPANESE}
-----BEGIN CERTIFICATE-----
AAAA
-----END CERTIFICATE-----
`;

export const USER_MAPPING = `; ${JAPANESE}
jp1admin¦:¦*¦:¦batch¦,¦root
表:m1:ソ
`;

export const TRAP_ACTIONS = `retry-times=3
FILETYPE¦=¦SEQ2
RECTYPE¦=¦VAR␣'\\n'
HEADLINE=⁰3
UNSET-EXTATTR=TRAP_ID¦,¦TRAP_NAME
MARKSTR¦=¦"DEBUG"
ACTDEF¦=¦{EXIT}¦<Error>¦⁰⁰1A␣"${JAPANESE}.*"
!¦"[0-9]"
`;

export const TRAP_STARTUP = `# 起動
START_OPT¦=¦<ja_JP.SJIS>¦app¦:¦-t␣⁰5␣"/var/log/${JAPANESE} 1.log"
START_OPT_CLS=(⁰1)db:-r /var/log/db.log
`;

export const SNMP_NAMES = `OID_ALIAS␣acme␣.1.3.6.1.4.1.9999
EVENT␣Disk_Full␣.1.3.6.1.4.1.9999.0.1␣"Status Alarms"␣Major
FORMAT␣${JAPANESE} $1 ($2%) $E
SDESC
Anything at all.
EDESC
`;

export const SNMP_FILTER = `# ${JAPANESE}
+␣snmpTraps.SNMP_Link_Down
!snmpTraps.*
`;

export const SNMP_GATEWAY = `# ${JAPANESE}
severity␣major␣to␣Error
var_expand␣1
snmp-filter
source␣127.0.0.1␣localhost
end-filter
`;

export const ENVIRONMENT = `# 環境
TITLE=${JAPANESE}

QUOTED="a b"=c
`;

export const HTTP_CONNECTION = `# ${JAPANESE}
URL¦=¦http://127.0.0.1:8080/表
Timeout¦=¦⁰5
MaximumReceivedDataSize=⁰2K
Header=Accept:␣text/plain
Authorization=y
UserName¦=¦batch
Proxy=
`;

export const MAIL_BODY = `${JAPANESE}
# 2 行目
`;
