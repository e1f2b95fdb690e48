//! The tables' columns. Their headers and the data dictionary both come from here.

use crate::design::{TaskKind, TrialSettings};

/// A column's name, and its meaning.
pub(crate) type ColumnSpec = (&'static str, &'static str);

/// One of a participant's tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ResultFile {
    Trials,
    Practice,
    Skipped,
    Questionnaires,
    Events,
    Sequences,
}

const WHO: &[ColumnSpec] = &[
    ("study", "The study's name"),
    ("participant", "The participant's id"),
    (
        "simulated",
        "true if the program played the participant; such a row says nothing about people",
    ),
    ("group", "The levels of the factors between participants, or all"),
    (
        "condition",
        "The levels of the factors within participants, or all; empty outside a condition",
    ),
];

const WHEN: &[ColumnSpec] = &[
    ("order", "The participant's row of the Latin square, from 1"),
    ("position", "The condition's place in that row, from 1"),
    ("launch", "Which start of the program made the row; launch-N.json describes it"),
    ("step", "The place in the participant's schedule, from 1"),
];

const TRIAL: &[ColumnSpec] = &[
    ("block", "The block within the condition, from 1; 0 is practice"),
    (
        "sequence",
        "From 1 within the participant, with practice counted apart: a block, or in pointing a run at one amplitude and width",
    ),
    ("trial", "The place in the sequence, from 1"),
    ("attempt", "1, or more if earlier attempts are in skipped.csv"),
    (
        "start",
        "Seconds from the launch to the first presented frame of the trial, or in pointing to the press before",
    ),
    ("end", "Seconds from the launch to its end"),
    ("seconds", "How long it took, with any dwell"),
    ("outcome", "completed or timeout; in skipped.csv, skipped, repeated, paused or stopped"),
    (
        "error",
        "Whether it timed out, missed, was confirmed outside the tolerances, had a slip or was answered wrongly",
    ),
];

const POINTING: &[ColumnSpec] = &[
    ("from_x", "The last target's middle in the room, in metres"),
    ("from_y", "As from_x"),
    ("from_z", "As from_x"),
    ("to_x", "This target's middle in the room, in metres"),
    ("to_y", "As to_x"),
    ("to_z", "As to_x"),
    (
        "select_x",
        "At the press, the tip or where the ray met the ring's plane, before any snapping, in metres",
    ),
    ("select_y", "As select_x"),
    ("select_z", "As select_x"),
    ("amplitude_degrees", "The angle between the two targets, seen from a ray's hand at the press"),
    ("width_degrees", "The angle that the target spans, seen from there"),
    ("reentries", "How often the pointer came back onto the target"),
    ("picked", "Whether the editor, with its tolerance, took the target"),
];

const DOCKING: &[ColumnSpec] = &[
    ("target_x", "The target's position in the room, in metres"),
    ("target_y", "As target_x"),
    ("target_z", "As target_x"),
    ("target_qx", "The target's orientation, as a quaternion"),
    ("target_qy", "As target_qx"),
    ("target_qz", "As target_qx"),
    ("target_qw", "As target_qx"),
    ("final_distance", "Metres from the object to the target at the end"),
    ("final_angle", "Degrees from the object to the target at the end"),
    ("translation_inefficiency", "(path - shortest) / shortest, for the object's position"),
    ("rotation_inefficiency", "(path - shortest) / shortest, for its orientation"),
];

const TARGET: ColumnSpec = ("target", "The ids of the highlighted vertices");
const TWO_HANDED: &[ColumnSpec] =
    &[TARGET, ("slips", "How many wrong vertices were selected, and wrong edges made")];
const NAVIGATION: &[ColumnSpec] = &[
    ("target", "The ids of the vertices where the flight began and ended"),
    ("flight_seconds", "How long the flight took"),
    ("response_seconds", "From the flight's end until the press"),
    ("bearing_error", "Degrees between the ray and the direction of the flight's first vertex"),
];
const OWN: &[ColumnSpec] = &[
    ("target", "The ids of the vertices that the goal names"),
    ("slips", "How many wrong vertices were selected, and wrong edges made"),
    ("response_seconds", "For how long the drawing was looked at before a question's choices"),
    ("answer", "The choice that was made"),
];
const PATH_TRACING: &[ColumnSpec] = &[
    TARGET,
    ("has_path", "Whether a path of path_length edges joins the targets"),
    ("answer", "Whether the participant said so"),
];

const HANDS: &[ColumnSpec] = &[
    ("dominant_path", "Metres that the participant's dominant hand moved, before filter and gain"),
    ("other_path", "The same for the other hand"),
    ("dominant_grabs", "How often the dominant hand pressed grab"),
    ("other_grabs", "The same for the other hand"),
    (
        "dominant_lost",
        "Seconds for which its tracker had lost the dominant hand; 0 for a mouse, or with no tracker",
    ),
    ("other_lost", "The same for the other hand"),
    ("head_lost", "The same for the head"),
    (
        "both_moving",
        "The share of the time in which both hands moved at over 3 cm or 20 degrees a second",
    ),
    (
        "overlap",
        "The time in which both hands moved, over that in which either did; empty if neither did",
    ),
    (
        "other_lead",
        "Seconds by which the other hand began to move before the dominant one; empty unless both moved",
    ),
    ("other_share", "The other hand's share of both hands' paths; empty if neither moved"),
    ("frames", "The pictures that were drawn"),
    (
        "dropped_frames",
        "The pictures that were missed, going by the median of the last 61 intervals",
    ),
    ("drawing", "The drawing as the trial began, from the participant's folder"),
    ("recording", "The input that the technique was given, which replays on that drawing"),
    ("raw_recording", "The input as it came, before filter, gain and lag"),
];

const REASON: ColumnSpec = ("reason", "What the operator gave as the reason");

const QUESTION: &[ColumnSpec] = &[
    ("when", "before, after_condition or after"),
    ("questionnaire", "tlx, sus, ssq, ipq, own or consent"),
    ("item", "The question's name"),
    ("question", "Its text"),
    ("response", "The answer's label, or what was typed; empty if the question was skipped"),
    ("value", "Its number, if the answers are a scale or a number"),
];

const EVENT: &[ColumnSpec] = &[
    ("time", "Seconds from the launch"),
    (
        "event",
        "started, resumed, paused, continued, repeated, skipped, went back, stopped, changing display or finished",
    ),
    REASON,
];

const SEQUENCE: &[ColumnSpec] = &[
    ("sequence", "As in trials.csv"),
    ("trials", "Its trials so far"),
    ("errors", "How many of them were errors"),
    ("seconds", "The mean time of those that did not time out"),
    (
        "effective_amplitude",
        "In pointing, Ae: the mean of the distance plus this and the last trial's overshoot, in metres",
    ),
    ("effective_width", "We: 4.133 times the overshoots' standard deviation, in metres"),
    ("effective_difficulty", "IDe: log2(Ae / We + 1), in bits"),
    ("throughput", "IDe over the mean time, in bits a second"),
];

impl ResultFile {
    pub const ALL: [Self; 6] = [
        Self::Trials,
        Self::Practice,
        Self::Skipped,
        Self::Questionnaires,
        Self::Events,
        Self::Sequences,
    ];

    pub fn file(self) -> &'static str {
        [
            "trials.csv",
            "practice.csv",
            "skipped.csv",
            "questionnaires.csv",
            "events.csv",
            "sequences.csv",
        ][self as usize]
    }

    pub fn columns(self, task: TaskKind) -> Vec<ColumnSpec> {
        let settings: Vec<_> = TrialSettings::keys(task).map(|key| (key.0, key.3)).collect();
        let measures =
            [POINTING, DOCKING, TWO_HANDED, PATH_TRACING, NAVIGATION, OWN][task as usize];
        match self {
            Self::Trials | Self::Practice => {
                [WHO, WHEN, TRIAL, &settings, measures, HANDS].concat()
            }
            Self::Skipped => [WHO, WHEN, TRIAL, &[REASON], &settings, measures, HANDS].concat(),
            Self::Questionnaires => [WHO, WHEN, QUESTION].concat(),
            Self::Events => [WHO, WHEN, EVENT].concat(),
            Self::Sequences => [WHO, SEQUENCE].concat(),
        }
    }
}
