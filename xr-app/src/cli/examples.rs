//! The examples that each command's help ends with.

use clap::Command;

const EXAMPLES: &str = "\
skein network.graphml
skein view network.graphml --display wall --rig lab.toml
skein view network.skein --display none --replay hands.jsonl --save edited.skein
skein info network.gml --json
skein convert network.gml network.graphml
skein convert edges.csv network.skein --nodes vertices.csv
skein convert network.csv network.html --color-by community
skein table network.skein -o network.skein --join people.csv --compute share=degree/max(degree)
skein table network.skein -o simple.skein --merge-by email --merge-parallel --direction clear
skein bench table drawing.skein
skein share network.skein
skein share network.skein --listen 0.0.0.0:8443
skein render network.graphml -o network.png --stereo anaglyph
skein render network.csv -o figure.pdf --color-by community --theme light --look flat --page 180x120
skein render calls.csv --time-column date --play 300 -o calls.mp4
skein path novel.skein --from Valjean --to Gavroche --json
skein bench frames drawing.skein --stereo side-by-side --json
skein bench editor drawing.skein
skein bench edits drawing.skein
skein bench pick drawing.skein
skein bench outline
skein bench explore drawing.skein
skein bench input
skein bench lock --nodes 4
skein bench share drawing.skein --people 8
skein bench warp
skein bench run community network.mtx.gz
skein bench layout network.mtx.gz --with force
skein devices probe --port /dev/ttyUSB0 -o lab.toml
skein devices import sgct.json -o lab.toml
skein devices monitor --rig lab.toml
skein devices record --rig lab.toml -o hands.jsonl --seconds 60
skein devices calibrate --rig lab.toml
skein devices align --rig lab.toml --stereo dual
skein devices emulate hands.jsonl --loop
skein devices decode flock capture.bin --format position-quaternion --json
skein node --rig lab.toml --screen floor
skein nodes --rig lab.toml
skein reproduce drawing.skein
skein node --rig lab.toml --screen front --eye left
skein layout network.csv -o network.skein
skein layout airports.gexf --with globe -o globe.skein
skein layout tree.json -o tree.skein --with cone-tree
skein layout network.csv -o network.skein --with curve.py
skein generate tree --set arity=3 --set depth=4 -o tree.json
skein run pagerank network.skein -o ranked.skein
skein check drawing.skein --json
skein plugins list
skein plugins inspect curve.wasm
skein plugins install curve.wasm
skein plugins install curve@1.2.0
skein plugins index add https://lab.example/plugins
skein plugins index remove https://lab.example/plugins
skein plugins index list
skein plugins search tree layout
skein plugins update
skein plugins sign curve.wasm --new-key
skein plugins publish curve.wasm --index site/plugins
skein plugins remove curve
skein plugins new curve --language python
skein plugins build curve
skein study show two-handed
skein study check mine.toml
skein study check mine.toml --effect d=0.5
skein study schedule mine.toml --participant P01
skein study run two-handed --participant P01 -o pilot --simulate
skein study run mine.toml --participant P01 -o results --rig lab.toml
skein study forget P01 --results results
skein study report results
skein study report results --export figures
skein study report tables --within technique,distance --between expertise
skein outline mobile.wrl --select Clock -o clock.svg
skein doctor
skein doctor --frames
skein doctor --rig lab.toml -o room.png
skein completions bash";

/// How many of the first examples the help of `skein` itself has.
const OF_THE_PROGRAM: usize = 4;

/// Gives a command, and all below it, the examples that start with its `path`.
pub fn add(command: Command, path: &str) -> Command {
    let is_own = |line: &&str| format!("{line} ").starts_with(&format!("{path} "));
    let most = if path.contains(' ') { usize::MAX } else { OF_THE_PROGRAM };
    let own: Vec<_> = EXAMPLES.lines().filter(is_own).take(most).collect();
    let title = if own.len() == 1 { "Example" } else { "Examples" };
    command.after_help(format!("{title}:\n  {}", own.join("\n  "))).mut_subcommands(|below| {
        let path = format!("{path} {}", below.get_name());
        add(below, &path)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::command;

    #[test]
    fn every_example_is_a_correct_command() {
        for example in EXAMPLES.lines() {
            command().try_get_matches_from(example.split(' ')).expect(example);
        }
    }

    #[test]
    fn every_command_has_an_example_and_every_argument_has_help() {
        let mut pending = vec![command()];
        while let Some(command) = pending.pop() {
            let (name, examples) = (command.get_name(), command.get_after_help().unwrap());
            assert!(examples.to_string().contains("skein "), "{name}");
            for argument in command.get_arguments().filter(|it| !it.is_hide_set()) {
                assert!(argument.get_help().is_some(), "{name}: {}", argument.get_id());
            }
            pending.extend(command.get_subcommands().filter(|it| !it.is_hide_set()).cloned());
        }
    }
}
