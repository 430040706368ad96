// Generated from the Rust types. To renew it, run the tests with CASEBOOK_RENEW=1.

export type Commands = {
  status: { args: NoArguments; reply: Status };
  set_up_options: { args: NoArguments; reply: SetUpOptions };
  set_up_site: { args: SetUpSite; reply: SiteSetUp };
  create_demo: { args: CreateDemo; reply: Status };
  progress: { args: NoArguments; reply: Progress | null };
  cancel: { args: NoArguments; reply: Done };
  sign_in: { args: SignIn; reply: Status };
  recover: { args: Recover; reply: Status };
  lock: { args: NoArguments; reply: Status };
  touch: { args: NoArguments; reply: Done };
  change_password: { args: ChangePassword; reply: Done };
  list_subjects: { args: NoArguments; reply: SubjectList };
  open_subject: { args: OfSubject; reply: SubjectPage };
  create_subject: { args: NoArguments; reply: SubjectCreated };
  screening_log: { args: NoArguments; reply: ScreeningLog };
  open_form: { args: OfRecord; reply: FormPage };
  form_state: { args: OfRecord; reply: FormUpdate };
  field_history: { args: OfField; reply: History };
  set_value: { args: SetValue; reply: FormUpdate };
  save_draft: { args: SaveDraft; reply: Done };
  add_repeat: { args: AddRepeat; reply: RecordKey };
  add_row: { args: AddRow; reply: RowAdded };
  set_struck: { args: SetStruck; reply: FormUpdate };
  confirm_finding: { args: ConfirmFinding; reply: FormUpdate };
  complete_form: { args: OfRecord; reply: FormUpdate };
  search_terms: { args: SearchTerms; reply: Array<TermMatch> };
  dictionary: { args: NoArguments; reply: DictionaryInfo };
  load_dictionary: { args: LoadDictionary; reply: DictionaryInfo };
  list_accounts: { args: NoArguments; reply: AccountList };
  create_account: { args: NewAccount; reply: AccountList };
  set_roles: { args: SetRoles; reply: AccountList };
  set_account_active: { args: SetAccountActive; reply: AccountList };
  reset_password: { args: ResetPassword; reply: AccountList };
  set_idle_lock: { args: SetIdleLock; reply: Done };
  sync_status: { args: NoArguments; reply: SyncStatus };
  batch_preview: { args: PreviewBatch; reply: BatchPreview };
  set_demo_offline: { args: SetDemoOffline; reply: SyncStatus };
  verify: { args: NoArguments; reply: Verification };
  join_server: { args: JoinServer; reply: SyncStatus };
  sync: { args: NoArguments; reply: SyncReport };
};

export type AccountInfo = { user: string, name: string, roles: Array<Role>, active: boolean,
/**
 * Deactivation removes the password, so a reactivated account needs a reset.
 */
has_password: boolean,
/**
 * Has held an unblinded role, and so can never be given a blinded one.
 */
unblinded: boolean, };

export type AccountList = { accounts: Array<AccountInfo>, roles: Array<RoleInfo>, };

export type AddRepeat = { subject: string, form: string, visit: string, };

export type AddRow = { subject: string, record: RecordKey, group: string, reason?: string | null, };

export type AdverseEventPanel = { serious: boolean | null,
/**
 * Computed fields that sum the event up: relatedness, special interest. Those with no result yet have no text.
 */
summary: Array<LabelledText>,
/**
 * The reporting clock.
 */
deadline: Deadline | null, };

export type ApiError = { code: ErrorCode, message: string,
/**
 * Ways to go on, where the person must choose.
 */
options?: Array<ErrorOption>, };

export type BatchPreview = { waiting: number, entries: Array<PreviewEntry>, };

export type Blocker = { row: RowKey | null, field: string,
/**
 * Names the field and the cause.
 */
message: string, };

export type Change = {
/**
 * "Entered", "Changed", "Cleared", "Confirmed".
 */
what: string, text: string, reason: string | null, when: string, who: string, role: string, device: string, };

export type ChangePassword = { old_password: Secret, new_password: Secret, };

export type Choice = { code: string, label: string, help: string | null, };

export type ConfirmFinding = { subject: string, key: FieldKey, check: string, comment: string, };

export type Count = { label: string, count: number, };

export type CreateDemo = {
/**
 * A built-in study's id. The first one, when left out.
 */
study?: string | null, };

export type Criterion = { id: string, label: string, exclusion: boolean,
/**
 * `eligible` when an inclusion is met or an exclusion is absent.
 */
verdict: Verdict,
/**
 * While it is unknown, the fields that would settle it.
 */
lacking: Array<FieldName>, protocol: string | null, };

/**
 * A time to count down to.
 */
export type Deadline = { label: string,
/**
 * RFC 3339.
 */
at: string, text: string, protocol: string | null,
/**
 * What had to be done by then is done, so the clock has stopped.
 */
met: boolean, };

/**
 * An account of the demo, whose password is no secret.
 */
export type DemoAccount = { role: Role, label: string, user: string, password: string, };

export type DictionaryInfo = { title: string, starter: boolean, terms: number,
/**
 * Says so when the edition is not the one that the protocol names.
 */
warning: string | null, };

export type DivePanel = {
/**
 * The time fields that mark the phases, in order, less those that branching hides.
 */
phases: Array<Phase>,
/**
 * Begun and not yet ended: the profile and the dose grow with the clock, so ask again.
 */
running: boolean,
/**
 * The phase under way, such as "At pressure", and when it is planned to end.
 */
current: Deadline | null, planned: Array<ProfilePoint>, actual: Array<ProfilePoint>,
/**
 * The minute of each timed reading.
 */
readings: Array<number>,
/**
 * The repeating group that holds the readings, and its time field.
 */
reading_group: string, reading_time: string, next_reading: Deadline | null,
/**
 * In OTU, unrounded: the form's dose, or while running, the dose so far.
 */
dose: number | null, planned_dose: number | null,
/**
 * Over all the subject's treatments that have a dose.
 */
total_dose: number | null, };

export type Done = Record<symbol, never>;

export type Draft = { key: FieldKey, text: string, };

export type ErrorCode = "bad_request" | "invalid" | "locked" | "forbidden" | "not_found" | "cancelled" | "wrong_password" | "wrong_recovery_key" | "too_many_attempts" | "account_inactive" | "breaks_blind" | "vault_missing" | "vault_exists" | "vault_in_use" | "vault_damaged" | "vault_tampered" | "newer_format" | "storage" | "study_broken" | "not_ctcae" | "unreadable_value" | "ambiguous_value" | "reason_required" | "form_blocked" | "not_joined" | "server_unreachable" | "server_not_trusted" | "join_code_invalid" | "join_code_used" | "batch_refused" | "fork";

export type ErrorOption = { label: string,
/**
 * The value to send in place of the refused one.
 */
text: string, };

/**
 * The place of one value.
 */
export type FieldKey = { record: RecordKey, row?: RowKey | null, field: string, };

export type FieldKind = "yes_no" | "choice" | "choices" | "number" | "text" | "long_text" | "date" | "time" | "duration" | "term" | "grade";

export type FieldLayout = { id: string, label: string, help: string | null, kind: FieldKind, unit: string | null,
/**
 * An example of what can be typed, such as "now, 1430 or 3 mar 14:30". Never a plausible measured value.
 */
hint: string | null,
/**
 * For `yes_no` (codes `yes` and `no`), `choice` and `choices`.
 */
choices: Array<Choice>, required: boolean, missing_reasons: Array<MissingReason>,
/**
 * Worked out by the engine, and never typed.
 */
computed: boolean,
/**
 * The title of the form that a repeated fact comes from.
 */
source: string | null,
/**
 * Stays at the site.
 */
identifying: boolean,
/**
 * Free text that a blinded role will read, when the viewer is not blinded.
 */
seen_by_blinded: boolean,
/**
 * The protocol section behind it.
 */
protocol: string | null, };

export type FieldName = { field: string, label: string, };

export type FieldState = {
/**
 * `unanswered` too for a conflict and for a computed field, whose result is in `text`.
 */
value: Value,
/**
 * The value in words. Typing it back gives the same value. A number in the field's own unit has no unit here.
 */
text: string,
/**
 * A remark on the value: "= 37.0 °C", or the values in conflict.
 */
note?: string, findings?: Array<Finding>,
/**
 * For a grade whose term is chosen.
 */
grades?: GradeScale, };

export type Finding = {
/**
 * The check's id, to confirm it by.
 */
check: string, level: Level, message: string, protocol: string | null,
/**
 * The comment with which a soft finding was confirmed.
 */
confirmed: string | null, };

export type FormLayout = { id: string, title: string,
/**
 * The protocol's number for the form, such as `F275`.
 */
number: string | null, help: string | null, sections: Array<SectionLayout>, };

export type FormPage = { layout: FormLayout, writable: boolean,
/**
 * This account's text that was typed and not stored.
 */
drafts: Array<Draft>, form: FormUpdate, };

export type FormState = { record: RecordKey,
/**
 * The form's title, or its repeat's: "Dive 2".
 */
title: string, visit: string, status: RecordStatus,
/**
 * False when the schedule does not call for this form for this subject. It can be filled in all the same.
 */
expected: boolean,
/**
 * When it was completed. From then on a change needs a reason.
 */
completed: string | null,
/**
 * The fields outside repeating groups, by id. A field that branching hides is left out.
 */
fields: { [key in string]: FieldState },
/**
 * The rows of each repeating group, in order. A group that branching hides is left out.
 */
rows: { [key in string]: Array<RowState> },
/**
 * What stands in the way of completing it, in the form's order.
 */
blockers: Array<Blocker>, required: number, required_answered: number, panel: Panel | null, };

export type FormUpdate = { subject: Subject, state: FormState,
/**
 * About the text just stored: it holds an identifier, or a word that could unblind its reader.
 */
warnings: Array<string>, };

export type GosePanel = {
/**
 * The scores still possible. They are equal once the score stands.
 */
lowest: number, highest: number,
/**
 * The names of categories 1 to 8.
 */
categories: Array<string>,
/**
 * The answers that set `highest`.
 */
set_by: Array<FieldName>,
/**
 * The unanswered questions that could still change the score.
 */
lacking: Array<FieldName>,
/**
 * For the assessor's review: discounted limitations, and answers that sit badly together.
 */
flags: Array<string>,
/**
 * The assessor's own final rating, when it differs.
 */
overridden: number | null,
/**
 * The form to keep beside the interview.
 */
contact_log: RecordKey | null, contact_sheet: RecordKey | null, };

export type GradeScale = {
/**
 * The dictionary's title.
 */
dictionary: string,
/**
 * The criteria are the project's summaries, and must be labelled so.
 */
summary: boolean,
/**
 * The criteria of grades 1 to 5, with nothing where the term has no such grade.
 */
criteria: [string | null, string | null, string | null, string | null, string | null], };

/**
 * Holds only the forms that the viewer may read, and the visits that have one.
 */
export type Grid = { visits: Array<VisitColumn>, rows: Array<GridRow>,
/**
 * Forms that belong to no visit, such as a contact log.
 */
logs: Array<RecordLink>, };

export type GridCell = { form: string, need: Need,
/**
 * What one repeat is called, in lower case, when the form repeats: "dive".
 */
repeats: string | null, writable: boolean,
/**
 * Required, and not complete though its visit's window has passed.
 */
overdue: boolean,
/**
 * Exactly one, unless the form repeats.
 */
records: Array<RecordLink>, };

export type GridRow = { title: string, number: string | null,
/**
 * One for each visit, with nothing where the form is not collected.
 */
cells: Array<GridCell | null>, };

/**
 * The newest first.
 */
export type History = { changes: Array<Change>, };

/**
 * What a person offers for a field. In JSON: a string, a list of codes, `{"missing": reason}`, or `null` to clear.
 */
export type Input = string | Array<string> | { missing: MissingReason, } | null;

export type JoinServer = {
/**
 * `host`, `host:port` or an `https` URL.
 */
address: string, code: Secret, };

export type LabelledText = { label: string, text: string, };

export type Level = "hard" | "soft" | "note";

export type LoadDictionary = { file_name: string,
/**
 * The file's bytes in base64.
 */
content: string, };

export type LoggedFailure = { subject: string, failure: ScreenFailure, };

export type MissingReason = "not_done" | "unknown" | "not_applicable" | "refused" | "untestable";

export type Need = "required" | "optional" | "not_expected";

export type NewAccount = { user: string, name: string, password: Secret, roles: Array<Role>, };

export type NoArguments = Record<symbol, never>;

export type OfField = { subject: string, key: FieldKey, };

export type OfRecord = { subject: string, record: RecordKey, };

/**
 * A subject is named by its number.
 */
export type OfSubject = { subject: string, };

export type Panel = { "kind": "screening" } & ScreeningPanel | { "kind": "dive" } & DivePanel | { "kind": "adverse_event" } & AdverseEventPanel | { "kind": "gose" } & GosePanel;

export type Phase = { field: string, label: string,
/**
 * The first phase with no time, whose button comes next.
 */
next: boolean, };

export type PreviewBatch = {
/**
 * How many entries to list, the newest first. All of them, in the order of sending, when left out.
 */
limit?: number | null, };

/**
 * Built only from what the batch holds and the study's labels.
 */
export type PreviewEntry = { subject: string | null,
/**
 * "Vital signs › Heart rate", "Account created".
 */
what: string,
/**
 * The central form of its value, in words.
 */
text: string,
/**
 * The signed body.
 */
body: unknown, signature: string,
/**
 * The central form of each value that goes with it, by part.
 */
central: unknown, };

/**
 * Minutes are counted from the first phase.
 */
export type ProfilePoint = { minute: number, ata: number, };

export type Progress = { label: string, done: number, total: number, };

/**
 * One form at one visit. A repeating form also names its repeat.
 */
export type RecordKey = { form: string, visit: string, repeat?: RepeatId | null, };

export type RecordLink = { record: RecordKey, title: string, visit: string, status: RecordStatus, };

export type RecordStatus = "empty" | "in_progress" | "complete" | "needs_attention" | "struck";

export type Recover = { vault?: string | null, recovery_key: Secret, user: string, new_password: Secret, };

/**
 * Names one repeat of a form or one row. It is random, so that rows added on two devices never collide.
 */
export type RepeatId = string;

export type ResetPassword = { user: string, new_password: Secret, };

export type Role = "coordinator" | "investigator" | "assessor" | "monitor" | "central_reader" | "data_manager" | "safety_monitor" | "statistician" | "administrator";

export type RoleInfo = { role: Role, label: string, blinded: boolean, };

export type RowAdded = { row: RowKey, form: FormUpdate, };

/**
 * One row of a form's repeating group.
 */
export type RowKey = { group: string, id: RepeatId, };

export type RowState = { id: RepeatId,
/**
 * Counts from 1, struck rows included, so that it never changes.
 */
number: number, struck: boolean, fields: { [key in string]: FieldState }, };

export type RowsLayout = {
/**
 * What one row is, in lower case: "reading", "contact".
 */
noun: string, };

export type SaveDraft = { subject: string, key: FieldKey,
/**
 * Nothing discards the draft.
 */
text?: string | null, };

/**
 * The columns that the study chose for its screening log, for one subject.
 */
export type ScreenFailure = { cells: Array<LabelledText>, record: RecordLink, };

export type ScreeningLog = { screened: number, failures: Array<LoggedFailure>, };

export type ScreeningPanel = { verdict: Verdict,
/**
 * Drawn here, and left out of the layout's sections.
 */
criteria: Array<Criterion>, deadline: Deadline | null, };

export type SearchTerms = { query: string, };

/**
 * A password or key as typed. It is wiped when dropped, and has no `Debug`.
 */
export type Secret = string;

export type SectionLayout = { id: string, title: string,
/**
 * Guidance, or an interviewer's prompt.
 */
help: string | null, fields: Array<FieldLayout>,
/**
 * Present when the section is a repeating group: its fields are the columns, and its id is the group.
 */
rows: RowsLayout | null, };

export type ServerInfo = { address: string,
/**
 * The SHA-256 of the pinned certificate.
 */
fingerprint: string,
/**
 * It is the demo's own server.
 */
training: boolean,
/**
 * The demo's server is switched off.
 */
offline: boolean, };

export type SessionInfo = { vault: string, user: string, name: string, roles: Array<RoleInfo>, blinded: boolean,
/**
 * The commands that the gate would let this person call.
 */
commands: Array<string>, study: StudyListing, site_code: string, site_name: string, time_zone: string, training: boolean, idle_minutes: number,
/**
 * What the person should know on signing in: a reset of their password, failed attempts, a tampered vault.
 */
notices: Array<string>, };

export type SetAccountActive = { user: string, active: boolean, };

export type SetDemoOffline = { offline: boolean, };

export type SetIdleLock = { minutes: number, };

export type SetRoles = { user: string, roles: Array<Role>, };

/**
 * Strikes out or restores a row or, with no row, a repeat of a form.
 */
export type SetStruck = { subject: string, record: RecordKey, row?: RowKey | null, struck: boolean,
/**
 * Needed unless the row or form holds no answer.
 */
reason?: string | null, };

export type SetUpOptions = { studies: Array<StudyOption>, time_zones: Array<string>, this_time_zone: string | null, };

export type SetUpSite = {
/**
 * A built-in study's id, or the path of a study folder.
 */
study: string, site_code: string, site_name: string,
/**
 * An IANA name, such as `America/Chicago`.
 */
time_zone: string, device_name: string,
/**
 * The first account. It is a site administrator, besides the roles given.
 */
account: NewAccount, };

export type SetValue = { subject: string, key: FieldKey, value: Input,
/**
 * Needed once the form has been completed.
 */
reason?: string | null, };

export type SignIn = {
/**
 * Needed only where there are several vaults.
 */
vault?: string | null, user: string, password: Secret, };

export type SiteSetUp = {
/**
 * Shown once, to be printed or written down. It is stored nowhere.
 */
recovery_key: string, status: Status, };

export type Stage = { id: string, label: string, tone: Tone, };

export type Status = {
/**
 * None of them on a first run.
 */
vaults: Array<VaultListing>,
/**
 * Nothing while the app is locked.
 */
session: SessionInfo | null, };

export type StudyListing = { id: string, short_title: string, title: string, version: string, };

export type StudyOption = { study: StudyListing, roles: Array<RoleInfo>, };

export type Subject = { number: string, summary: SubjectSummary, };

export type SubjectCreated = { subject: string,
/**
 * The form to start on.
 */
record: RecordKey, };

export type SubjectList = { subjects: Array<Subject>, };

export type SubjectPage = { subject: Subject, grid: Grid, };

export type SubjectSummary = { name: string | null, stage: Stage | null,
/**
 * The study's chosen facts, less those that the viewer may not read. One with no value yet has no text.
 */
facts: Array<LabelledText>,
/**
 * The first required form that is due, unfinished and the viewer's to write.
 */
next: RecordLink | null, };

export type SyncProblem = { code: ErrorCode, message: string,
/**
 * The app tries again by itself.
 */
retrying: boolean, };

export type SyncReport = { sent: number, status: SyncStatus, };

export type SyncStatus = {
/**
 * Nothing until the device has joined a server.
 */
server: ServerInfo | null,
/**
 * Entries that have no receipt yet.
 */
waiting: number, waiting_by_kind: Array<Count>,
/**
 * When the server last answered with a receipt, in words.
 */
last_receipt: string | null,
/**
 * What failed at the last attempt, and what to do.
 */
problems: Array<SyncProblem>, };

/**
 * A term as it stood in its dictionary when it was chosen, so that loading another edition changes no answer.
 */
export type Term = { dictionary: string, name: string, organ_class: string, code: string | null,
/**
 * The grades that exist for it.
 */
grades: Array<number>, };

export type TermDefinition = { name: string, organ_class: string,
/**
 * The MedDRA code. The starter list has none.
 */
code: string | null, definition: string | null,
/**
 * The criteria of grades 1 to 5, with nothing where the term has no such grade.
 */
grades: [string | null, string | null, string | null, string | null, string | null], };

export type TermMatch = { term: TermDefinition,
/**
 * The everyday word that led to it, when the name itself did not match.
 */
synonym: string | null, };

export type Timing = "upcoming" | "open" | "past";

export type Tone = "neutral" | "active" | "good" | "attention";

export type Value = { "type": "unanswered" } | { "type": "missing", reason: MissingReason, } | { "type": "yes_no", yes: boolean, } | { "type": "choice", code: string, } | { "type": "choices", codes: Array<string>, } | { "type": "number", amount: string, unit: string | null, standard: string, } | { "type": "text", text: string, } | { "type": "date", date: string, } | { "type": "time", at: string, } | { "type": "term", term: Term, };

export type VaultListing = {
/**
 * What `sign_in` calls it.
 */
id: string,
/**
 * The study and the site's code.
 */
label: string, training: boolean, demo_accounts: Array<DemoAccount>, };

export type Verdict = "eligible" | "not_eligible" | "unknown";

export type Verification = { entries: number, streams: number, values: number,
/**
 * Each says where. None means that the vault is whole.
 */
faults: Array<string>, };

export type VisitColumn = { id: string, title: string,
/**
 * The day that it is due, once its anchor is known: "03 Mar 2026".
 */
due: string | null,
/**
 * "24 Feb – 10 Mar 2026", or "± 7 days" while the anchor is unknown.
 */
window: string | null, timing: Timing | null, };
