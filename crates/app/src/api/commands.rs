//! The list of commands: each with its arguments, its reply, who may call it, and the function that does it.

use casebook_study::RecordKey;
use casebook_study::dictionary::TermMatch;
use casebook_study::view::PastePreview;

use super::*;
use crate::{
    accounts, certifications, demo, entry, find, findings, forms, paste, setup, sign_in, striking, subjects, sync,
    terms, timers, today, treatment, visits, work,
};

commands! {
    anyone {
        /// The vaults on this device, and who is signed in. It does not count as activity.
        status(NoArguments) -> Status = sign_in::status;
        /// The built-in studies and the time zones.
        set_up_options(NoArguments) -> SetUpOptions = setup::options;
        /// Makes a vault for a new site, and signs its first account in.
        set_up_site(SetUpSite) -> SiteSetUp = setup::set_up_site;
        /// Makes a training vault of synthetic subjects, in place of any earlier one.
        create_demo(CreateDemo) -> Status = demo::create;
        /// How far the long work under way has come, if there is any.
        progress(NoArguments) -> Option<Progress> = work::progress;
        /// Stops the long work under way, which then fails with `cancelled`.
        cancel(NoArguments) -> Done = work::cancel;
        sign_in(SignIn) -> Status = sign_in::sign_in;
        /// Gives an account a new password on the strength of the site's recovery key, and signs it in.
        recover(Recover) -> Status = sign_in::recover;
        /// Closes the vault and wipes its keys from memory.
        lock(NoArguments) -> Status = sign_in::lock;
        /// The clocks of treatments under way. While the app is locked they name no subject. A blinded role gets none.
        timers(NoArguments) -> Vec<Timer> = timers::list;
    }
    signed_in {
        /// Says that the person is still there, which puts off the idle lock.
        Everyone, touch(NoArguments) -> Done = sign_in::touch;
        Everyone, change_password(ChangePassword) -> Done = accounts::change_password;
        /// What is due, the most pressing first. It does not count as activity.
        Everyone, today(NoArguments) -> Today = today::today;
        /// Subjects and forms, by a few letters of each.
        Reader, find(Find) -> Vec<Hit> = find::find;
        /// The subjects in follow-up, the one whose window closes soonest first.
        WorklistReader, worklist(NoArguments) -> Worklist = today::worklist;
        Reader, list_deviations(NoArguments) -> DeviationList = findings::deviations;
        Reader, list_subjects(NoArguments) -> SubjectList = subjects::list;
        Reader, open_subject(OfSubject) -> SubjectPage = subjects::open;
        /// Starts the screening of a patient.
        Screener, create_subject(NoArguments) -> SubjectCreated = subjects::create;
        Screener, set_subject_struck(SetSubjectStruck) -> SubjectPage = striking::set_subject_struck;
        Writer, set_visit_missed(SetVisitMissed) -> SubjectPage = visits::set_missed;
        /// Adds an unscheduled visit, and gives its first form.
        Writer, add_visit(AddVisit) -> RecordKey = visits::add;
        ScreeningReader, screening_log(NoArguments) -> ScreeningLog = subjects::screening_log;
        Reader, open_form(OfRecord) -> FormPage = forms::open;
        /// The form as it stands now, for a screen that follows the clock. It does not count as activity.
        Reader, form_state(OfRecord) -> FormUpdate = forms::state;
        Reader, field_history(OfField) -> History = forms::history;
        /// Reads, checks and stores a value. Text that cannot be stored is kept as a draft.
        Writer, set_value(SetValue) -> FormUpdate = entry::set_value;
        /// Keeps half-typed text for this account, outside the ledger.
        Writer, save_draft(SaveDraft) -> Done = entry::save_draft;
        Writer, add_repeat(AddRepeat) -> RecordKey = entry::add_repeat;
        Writer, add_row(AddRow) -> RowAdded = entry::add_row;
        Writer, set_struck(SetStruck) -> FormUpdate = striking::set_struck;
        /// Restores a form that was struck out, with its answers cleared.
        Writer, start_afresh(OfRecord) -> FormUpdate = striking::start_afresh;
        /// What would become of each cell of a block from a spreadsheet. It stores nothing.
        Writer, preview_paste(PreviewPaste) -> PastePreview = paste::preview;
        /// Stores the block's values in one commit. A cell that cannot be read is kept as a draft.
        Writer, paste(Paste) -> Pasted = paste::paste;
        /// Records that the caller is attending a treatment that is under way.
        Writer, take_over(OfRecord) -> FormUpdate = treatment::take_over;
        /// Confirms an unlikely value, explains a deviation, or sets a prompt aside.
        Writer, confirm_finding(ConfirmFinding) -> FormUpdate = findings::confirm;
        /// Opens the form that a prompt offers, linked to the value, and gives its record.
        Writer, take_prompt(TakePrompt) -> RecordKey = findings::take_prompt;
        Writer, complete_form(OfRecord) -> FormUpdate = entry::complete_form;
        Everyone, search_terms(SearchTerms) -> Vec<TermMatch> = terms::search;
        Everyone, dictionary(NoArguments) -> DictionaryInfo = terms::info;
        /// Loads NCI's CTCAE file, as CSV or xlsx, in place of the current list.
        Staff, load_dictionary(LoadDictionary) -> DictionaryInfo = terms::load;
        Administrator, list_accounts(NoArguments) -> AccountList = accounts::list;
        Administrator, create_account(NewAccount) -> AccountList = accounts::create;
        Administrator, set_roles(SetRoles) -> AccountList = accounts::set_roles;
        Administrator, set_account_active(SetAccountActive) -> AccountList = accounts::set_active;
        /// Gives a colleague a new password and a new signing key. They are told at their next sign-in.
        Administrator, reset_password(ResetPassword) -> AccountList = accounts::reset_password;
        Administrator, set_certification(SetCertification) -> AccountList = certifications::set;
        Administrator, set_idle_lock(SetIdleLock) -> Done = accounts::set_idle_lock;
        /// It does not count as activity.
        Everyone, sync_status(NoArguments) -> SyncStatus = sync::status;
        /// All that the server would be able to read of what is waiting.
        Everyone, batch_preview(PreviewBatch) -> BatchPreview = sync::preview;
        /// Switches the demo's own server off or on, to practise working with no network.
        Everyone, set_demo_offline(SetDemoOffline) -> SyncStatus = sync::set_demo_offline;
        /// Checks pages, chains, signatures and cached values.
        Unblinded, verify(NoArguments) -> Verification = work::verify;
    }
    over_the_network {
        /// Joins the server that made the one-time code, and pins its certificate.
        Administrator, join_server(JoinServer) -> SyncStatus = sync::join;
        /// Sends what is waiting now. The window also does so by itself.
        Everyone, sync(NoArguments) -> SyncReport = sync::now;
    }
}
