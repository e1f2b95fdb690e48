//! Saving the report's plots, tables and sentences as files for a paper.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use skein_formats::atomic;

use super::analysis::Analysis;
use super::apa::Sentence;
use super::content::{Block, blocks};
use crate::results::create_private_folder;
use crate::{FileError, file_error};

const MAX_NAME_LETTERS: usize = 60;

/// A file name of plain letters and digits, whatever the text holds, that is not `taken` yet.
fn file_name(text: &str, ending: &str, taken: &mut BTreeSet<String>) -> String {
    let words = text.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    let mut stem = Vec::from_iter(words).join("-").to_lowercase();
    stem.truncate(MAX_NAME_LETTERS);
    let numbered = (2..).map(|number| format!("{stem}-{number}{ending}"));
    let mut names = [format!("{stem}{ending}")].into_iter().chain(numbered);
    names.find(|name| taken.insert(name.clone())).unwrap_or_default()
}

/// One analysis's folder.
struct Export {
    folder: PathBuf,
    is_simulated: bool,
    names: BTreeSet<String>,
    sentences: Vec<Sentence>,
    losses: BTreeSet<String>,
}

/// Writes a folder for each analysis in `root`, and says what the files cannot show.
pub fn export(analyses: &[Analysis], root: &Path) -> Result<Vec<String>, FileError> {
    let (mut folders, mut losses) = (BTreeSet::new(), Vec::new());
    for analysis in analyses {
        let version = if analysis.versions > 1 {
            format!(" version {}", analysis.version)
        } else {
            String::new()
        };
        let ending = if analysis.simulated { "-simulated" } else { "" };
        let folder = root.join(file_name(
            &format!("study {}{version}", analysis.study),
            ending,
            &mut folders,
        ));
        create_private_folder(&folder).map_err(|error| file_error(&folder, None, error))?;
        let (names, sentences, lost) = Default::default();
        let mut export =
            Export { folder, is_simulated: analysis.simulated, names, sentences, losses: lost };
        export.save_all(blocks(analysis))?;
        let lines = |write: fn(&Sentence) -> String| {
            String::from_iter(export.sentences.iter().map(|it| write(it) + "\n"))
        };
        let [text, latex] = [lines(Sentence::text), lines(Sentence::latex)];
        export.save("sentences", ".txt", text.as_bytes())?;
        export.save("sentences", ".tex", latex.as_bytes())?;
        losses.extend(export.losses);
    }
    Ok(losses)
}

impl Export {
    fn save_all(&mut self, blocks: Vec<Block>) -> Result<(), FileError> {
        for block in blocks {
            match block {
                Block::Table(name, table) if !table.rows.is_empty() => {
                    self.save(&name, ".csv", table.csv(self.is_simulated).as_bytes())?;
                    self.save(&name, ".tex", table.latex(self.is_simulated).as_bytes())?;
                }
                Block::Figure(name, _, picture) => {
                    self.save(&name, ".svg", picture.to_svg().as_bytes())?;
                    let (pdf, is_whole) = picture
                        .to_pdf()
                        .map_err(|cause| file_error(&self.folder.join(&name), None, cause))?;
                    let path = self.save(&name, ".pdf", &pdf)?;
                    self.losses.extend((!is_whole).then(|| {
                        format!("{}: no font of this machine has some of its letters; the SVG holds them", path.display())
                    }));
                }
                Block::Sentences(sentences) => self.sentences.extend(sentences),
                Block::Beside(inner) | Block::Folded(_, inner) => self.save_all(inner)?,
                Block::Table(..) | Block::Heading(_) | Block::Paragraph(..) => {}
            }
        }
        Ok(())
    }

    fn save(&mut self, name: &str, ending: &str, bytes: &[u8]) -> Result<PathBuf, FileError> {
        let path = self.folder.join(file_name(name, ending, &mut self.names));
        atomic::write_private(&path, |out| out.write_all(bytes))
            .map_err(|error| file_error(&path, None, error))?;
        Ok(path)
    }
}
