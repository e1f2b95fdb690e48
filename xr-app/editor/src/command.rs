//! All that a key, a menu's row, the panel or a script can ask of the editor.

use std::path::PathBuf;

use skein_interact::{Action, Refusal};
use skein_plugins::{Listing, Parameter, PluginKind, StepMode};
use skein_share::PersonId;

use crate::ids::TabId;
use crate::import::ImportChoices;
use crate::preferences::Preferences;

/// One thing that a person asks for. It is about the tab that they are shown.
#[derive(Clone, Debug)]
pub enum Command {
    /// Changes the drawing or the person's view of it. Recordings hold these.
    Act(Action),
    /// Copies the selected vertices and the edges among them.
    Copy,
    /// Adds what was copied, from any tab.
    Paste,

    /// Shows an empty drawing in a new tab.
    New,
    /// Starts to read a file into a new tab. A table first waits in the panel, as an [`Import`](crate::Import).
    Open(PathBuf),
    /// Reads the waiting table again, with other choices.
    ReviseImport(Box<ImportChoices>),
    /// Opens the waiting table as it reads now.
    AcceptImport,
    /// Drops the waiting table.
    CancelImport,
    /// Saves to the document's own file, or beside one that must not be written over.
    Save,
    /// Saves to another file, which is the document's own once that has succeeded.
    SaveAs {
        /// The file, in the native format.
        path: PathBuf,
        /// Whether the person has agreed to replace a file that is there.
        replace: bool,
    },
    /// Writes a part of the document in another format, or a picture of the present view.
    Export {
        /// The file, whose extension names the format.
        path: PathBuf,
        /// How much of the document.
        scope: Scope,
        /// Whether the person has agreed to replace a file that is there.
        replace: bool,
    },
    /// Gives the vertices the pictures that this attribute names, from the document's folder.
    LoadPictures(String),
    /// Brings back the unsaved work of an earlier run.
    Recover,
    /// Drops the unsaved work of an earlier run.
    DiscardRecovered,

    /// Shows a tab.
    ShowTab(TabId),
    /// Shows the next tab, or with `false` the one before.
    CycleTabs(bool),
    /// Closes the tab.
    Close(UnsavedWork),
    /// Closes all tabs. One question covers the unsaved work of all.
    Quit(UnsavedWork),
    /// The same, but it asks even if all is saved, since a ray may slip and a headset is slow to enter.
    ConfirmQuit,

    /// Sets a plug-in's run up, or steers it.
    Plugin(PluginCommand),
    /// Plays or pauses the running plug-in, or else the graph's time.
    PlayOrPause,
    /// Checks the drawing for crossings, or stops that, or hides what it found.
    ToggleCheck,

    /// Shares the drawing, or deals with the others in it.
    Share(ShareCommand),

    /// Shows the panel, or puts it away.
    TogglePanel,
    /// Brings the panel out, at a page.
    ShowPage(PanelPage),
    /// Shows the list of keys, or puts it away.
    ToggleHelp,
    /// Replaces the preferences, and stores them.
    Prefer(Box<Preferences>),
    /// Enters the headset, or leaves it for the desktop.
    ToggleHeadset,
    /// Takes the head's present pose for its resting one.
    RezeroHead,
}

/// What becomes of unsaved work when its tab is closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnsavedWork {
    /// The person is asked.
    Ask,
    /// It is saved, and the tab stays open if that fails.
    Save,
    /// It is dropped.
    Discard,
}

/// The one interface to plug-ins. The menus and the panel's Run page both send these, and both show
/// the viewer's [`RunSetup`](crate::RunSetup).
#[derive(Clone, Debug)]
pub enum PluginCommand {
    /// Looks again for the plug-ins that there are.
    Refresh,
    /// Turns to the plug-in that was last chosen of a kind.
    ChooseKind(PluginKind),
    /// Chooses the plug-in with this name or path.
    Choose(String),
    /// Sets a parameter of the chosen plug-in, to a text as a person types it.
    Set(String, String),
    /// Sets the seed, to a text as a person types it.
    SetSeed(String),
    /// Sets how much of the graph the run sees.
    SetScope(Scope),
    /// Sets how the run takes its steps.
    SetMode(RunMode),
    /// Starts the run that is set up.
    Run,
    /// Starts the plug-in of this name on the whole graph, with its defaults.
    RunPlain(String),
    /// Starts the last run again, with the plug-in's file as it is now.
    RunAgain,
    /// Lets the last run start, whose plug-in has asked for consent.
    Allow {
        /// Whether the consent is remembered.
        for_good: bool,
    },
    /// Answers the running plug-in's question.
    Answer(String),
    /// Stops the run. The opening layout and a live one keep what they have reached.
    Stop,
    /// Pauses the run, or lets it play.
    PlayOrPause,
    /// Lets the run take one step, and pauses it.
    SingleStep,
    /// Sets how the run goes on.
    SetPace(StepMode),
    /// Adds the index at this address, and then looks in all.
    AddIndex(String),
    /// Reads the user's indexes, which nothing else does.
    Search {
        /// Whether a menu then offers what they have.
        opens_menu: bool,
    },
    /// Installs or updates a plug-in from an index, and asks first if that needs consent.
    Install {
        /// The plug-in.
        listing: Box<Listing>,
        /// Whether the person has just given that consent.
        has_consent: bool,
    },
    /// Opens the running plug-in's controls, or else the menu of plug-ins.
    OpenMenu,
    /// Shows one of those menus.
    ShowMenu(PluginMenu),
}

/// What a person asks for about the others in their drawing.
#[derive(Clone, Debug)]
pub enum ShareCommand {
    /// Sets what the others are to call them, from the next hosting or joining on.
    Name(String),
    /// Lets others into the drawing, at an address of this machine and a port.
    Host(String),
    /// Joins another's drawing in a new tab, by an invitation as a person types it.
    Join(String),
    /// Goes on alone, with the drawing as it is.
    Leave,
    /// Replaces both keys. Those who are there stay.
    ChangeKey,
    /// Sends a guest away, and changes the keys so that they stay away.
    Remove(PersonId),
    /// Goes to someone's view.
    GoTo(PersonId),
    /// Stays at someone's view, or with `None` no longer.
    Follow(Option<PersonId>),
    /// Brings everyone to this person's view.
    Gather,
    /// Pins these words to the selected vertex, or else to the middle of the view.
    Note(String),
}

/// A menu about plug-ins. With any hand, a number is stepped and a text is chosen, not typed.
#[derive(Clone, Debug)]
pub enum PluginMenu {
    /// The kinds.
    Kinds,
    /// The plug-ins of a kind.
    List(PluginKind),
    /// The run that is set up, with this row highlighted.
    Setup(usize),
    /// Values for a parameter or for the open question, from this text on, with this row highlighted.
    Values(Box<Parameter>, String, usize),
    /// How much of the graph the run is to see.
    Scopes,
    /// What the indexes have that is not installed.
    Listings,
    /// The rest of a menu that is too long, with its title.
    More(String, Vec<MenuRow>),
}

/// A row of a menu of the program's: its label, and the commands that choosing it sends.
pub type MenuRow = (String, Vec<Command>);

/// How much of a graph something is done to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scope {
    /// Everything.
    #[default]
    All,
    /// What the filters let through.
    Shown,
    /// The selected vertices.
    Selected,
}

impl Scope {
    /// Every scope, with its label.
    pub const ALL: [(Self, &str); 3] =
        [(Self::All, "All"), (Self::Shown, "Shown"), (Self::Selected, "Selected")];
}

/// How a run starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RunMode {
    /// At full speed.
    #[default]
    Straight,
    /// It shows each step for a moment.
    Stepwise,
    /// It waits at its first step.
    Paused,
    /// It goes on while the hands edit, until it is stopped.
    Live,
}

/// A page of the panel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the page of its name")]
pub enum PanelPage {
    #[default]
    Find,
    Style,
    Filter,
    Groups,
    Time,
    Views,
    Inspect,
    Table,
    Run,
    Stage,
    Figure,
    Files,
    People,
    /// Only a scene file has it.
    Outline,
}

impl Command {
    /// Makes an edit as one undo step that menus call `label`.
    pub fn commit(label: &str, edit: skein_scene::Edit) -> Self {
        Self::Act(Action::Commit { label: label.into(), edit })
    }
}

impl From<Action> for Command {
    fn from(action: Action) -> Self {
        Self::Act(action)
    }
}

impl From<ShareCommand> for Command {
    fn from(command: ShareCommand) -> Self {
        Self::Share(command)
    }
}

impl From<PluginCommand> for Command {
    fn from(command: PluginCommand) -> Self {
        Self::Plugin(command)
    }
}

/// Why a command did nothing. It belongs to the command's document, and never ends the program.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The command does not suit the moment, or the document has refused its edit.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// A file, a plug-in or a device has failed.
    #[error("{0:#}")]
    Failed(anyhow::Error),
}

/// The message has the whole chain of causes, so the cause is not also this error's source.
impl From<anyhow::Error> for Error {
    fn from(cause: anyhow::Error) -> Self {
        Self::Failed(cause)
    }
}

impl From<&str> for Error {
    fn from(reason: &str) -> Self {
        Self::Refused(reason.into())
    }
}
