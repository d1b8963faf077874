export { enterRegistration } from './enter.ts';
export { exportRegistrations } from './export.ts';
export { leaveRegistration } from './leave.ts';
export { bookRelease } from './releases/book.ts';
export { cancelRelease } from './releases/cancel.ts';
export { listReleases } from './releases/list.ts';
export { listSchedule } from './schedule.ts';
export { resumeJobnets, suspendJobnets } from './suspend.ts';
