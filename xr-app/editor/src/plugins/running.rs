//! Starting a plug-in's run, following it, and landing its work.

use std::sync::Arc;

use anyhow::anyhow;
use skein_interact::{Action, Go};
use skein_plugins::{
    CameraRequest, Error as RunError, LogLevel, PluginKind, RunRequest, RunUpdate,
};
use skein_scene::{Document, Edit, Value, key};
use skein_space::{Pose, Shot};

use super::job::{Job, LastRun, Progress, Purpose};
use crate::command::{Error, Scope};
use crate::editor::Editor;
use crate::ids::{TabId, ViewerId};

/// The Run page keeps so many lines of a report.
const MAX_FINDINGS: usize = 200;

impl Editor {
    /// Starts the default layout for the vertices that have no position, if there are any, and then
    /// the search for communities.
    pub(crate) fn lay_out_if_unplaced(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
    ) -> Result<(), Error> {
        let model = &self.models[tab];
        let document = model.drawing.store().committed();
        if model.job.is_some() || model.drawing.store().is_replica() {
            return Ok(());
        } else if document.is_placed() {
            return self.color_communities(viewer, tab);
        }
        let request = RunRequest { keep_placed: true, ..RunRequest::default() };
        self.start_job(viewer, tab, request, document.clone(), Purpose::OpeningLayout)
    }

    /// A replay leaves a drawing as the recording's hands make it.
    fn color_communities(&mut self, viewer: ViewerId, tab: TabId) -> Result<(), Error> {
        let document = self.models[tab].drawing.store().committed();
        match skein_plugins::community_request(document).filter(|_| !self.is_replay) {
            Some(request) => {
                self.start_job(viewer, tab, request, document.clone(), Purpose::OpeningColors)
            }
            None => Ok(()),
        }
    }

    /// Starts a run that a person has asked for.
    pub(crate) fn start_run(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        mut request: RunRequest,
        scope: Scope,
    ) -> Result<(), Error> {
        let kind = self.catalogue.find(&request.plugin).map(|offer| offer.manifest.kind);
        let is_technique =
            request.kind.or(kind) == Some(PluginKind::Technique) && !viewer.is_guest();
        if self.models[tab].job.is_some() && !is_technique {
            return Err("Wait for the plug-in, or cancel it".into());
        }
        // The hands would point at previews, which no recording holds.
        request.live &= self.recorder.is_none() && !self.is_replay;
        let last =
            RunRequest { allow_hash: None, allow_changes: Default::default(), ..request.clone() };
        self.viewers[viewer].last_run = Some(LastRun { request: last, scope, unconsented: None });
        if is_technique {
            self.watch(viewer, tab, &request);
            self.load_technique(viewer, request);
            return Ok(());
        } else if self.models[tab].drawing.store().is_replica() {
            return self.request_run(viewer, tab, request, scope);
        }
        self.watch(viewer, tab, &request);
        self.viewers[viewer].run_setup.findings.clear();
        let shot = self.view_of(viewer, tab).interaction().shot();
        request.camera = (!viewer.is_guest()).then(|| [shot.eye(), shot.target]);
        let snapshot = self.narrowed_snapshot(viewer, scope, kind)?;
        let whole = self.models[tab].drawing.store().committed();
        request.narrowed_from = (scope != Scope::All).then(|| whole.clone());
        self.start_job(viewer, tab, request, snapshot, Purpose::Asked)
    }

    /// The document as a plug-in is to see it. A layout of the selection still sees the rest, pinned,
    /// so that it fits in.
    fn narrowed_snapshot(
        &self,
        viewer: ViewerId,
        scope: Scope,
        kind: Option<PluginKind>,
    ) -> Result<Document, Error> {
        let workspace = self.view(viewer).workspace();
        let (document, resolved) =
            (workspace.drawing.store().committed(), workspace.figure().resolved());
        let selected = workspace.whole_selection().vertices;
        let others = document.vertices().filter(|&id| !selected.contains(id));
        let narrowing = match scope {
            Scope::All => return Ok(document.clone()),
            Scope::Shown => {
                let edges =
                    document.edges().map(|(id, _)| id).filter(|&id| !resolved.passes_edge(id));
                Edit::delete(
                    document,
                    document.vertices().filter(|&id| !resolved.passes(id)),
                    edges,
                )
            }
            Scope::Selected if kind == Some(PluginKind::Layout) => {
                let pins = others.map(|id| (id, Some(Value::Bool(true))));
                Edit::SetVertexAttribute(key::PINNED.into(), pins.collect())
            }
            Scope::Selected => Edit::delete(document, others, []),
        };
        let mut snapshot = document.clone();
        snapshot.apply(&narrowing).map_err(|cause| anyhow!(cause))?;
        Ok(snapshot)
    }

    fn start_job(
        &mut self,
        viewer: ViewerId,
        tab: TabId,
        mut request: RunRequest,
        snapshot: Document,
        purpose: Purpose,
    ) -> Result<(), Error> {
        let selection = self.hands(viewer, tab).0.selection();
        request.selected_vertices = selection.vertices.iter().collect();
        request.selected_edges = selection.edges.iter().collect();
        request.limits = self.limits;
        let (is_live, offer) = (request.live, self.catalogue.find(&request.plugin));
        let name = offer.map_or(&request.plugin, |offer| &offer.manifest.name).clone();
        self.act(viewer, tab, Action::StartJob { is_live })?;
        // The run would put its findings out of date.
        self.stop_check(tab);
        let model = &mut self.models[tab];
        model.job = Some(Job {
            run: self.services.plugins.start(request, snapshot),
            viewer,
            progress: Progress { caption: name.clone(), share: 0.0 },
            name,
            purpose,
            is_live,
            question: None,
            caption: String::new(),
            reached: None,
            held: Vec::new(),
            revision: model.revision(),
        });
        Ok(())
    }

    /// Stops the run at once. The opening layout and a live one keep what they have reached.
    pub(crate) fn stop_job(&mut self, tab: TabId) -> Result<(), Error> {
        let Some(mut job) = self.models[tab].job.take() else { return Ok(()) };
        self.hands(job.viewer, tab).0.say(format!("Stopped {}", job.name));
        let reached = job.reached.take().map(Arc::unwrap_or_clone);
        self.land(tab, job, reached)
    }

    /// Commits what a live layout has reached.
    pub(crate) fn end_live_job(&mut self, tab: TabId) -> Result<(), Error> {
        let is_live = self.models[tab].job.as_ref().is_some_and(|job| job.is_live);
        if is_live { self.stop_job(tab) } else { Ok(()) }
    }

    /// A failure belongs to the run's own document, and is shown there.
    pub(crate) fn poll_job(&mut self, tab: TabId) {
        let Some(mut job) = self.models[tab].job.take() else { return };
        if job.is_live {
            self.inform(tab, &mut job);
        }
        let (viewer, update) = (job.viewer, job.run.poll());
        if let Err(error) = self.take_update(tab, job, update) {
            self.report(viewer, tab, &error);
        }
    }

    fn take_update(&mut self, tab: TabId, mut job: Job, update: RunUpdate) -> Result<(), Error> {
        let viewer = job.viewer;
        job.progress.share = update.progress.unwrap_or(job.progress.share);
        job.caption = update.caption.unwrap_or(job.caption);
        for message in update.messages.into_iter().filter(|_| job.purpose != Purpose::OpeningColors)
        {
            let text = format!("[{}] {}", job.name, message.text);
            match message.level {
                LogLevel::Warning => self.complain_in(viewer, tab, text),
                LogLevel::Note => self.hands(viewer, tab).0.say(text),
                LogLevel::Finding => {
                    let findings = &mut self.viewers[viewer].run_setup.findings;
                    findings.extend((findings.len() < MAX_FINDINGS).then_some(message.text));
                    let pointer = || format!("[{}] Its report is on the Run page", job.name);
                    let text = if findings.len() > 1 { pointer() } else { text };
                    self.hands(viewer, tab).0.say(text);
                }
            }
        }
        let directed = update.camera.map_or(Ok(()), |camera| self.direct(viewer, tab, camera));
        if let Some(preview) = update.preview {
            self.show_preview(tab, &mut job, preview);
        }
        let mut question = update.question;
        // A guest is never offered a menu on the host, and so gets the default.
        if let Some(asked) = question.take_if(|_| viewer.is_guest()) {
            _ = job.run.answer(&asked.parameter.default.to_string());
        }
        let is_asking = question.is_some();
        job.question = question.or(job.question);
        job.describe();
        match update.outcome {
            None => self.models[tab].job = Some(job),
            Some(Ok(edit)) => self.complete(tab, job, edit)?,
            Some(Err(error)) => self.fail(tab, job, error)?,
        }
        if is_asking {
            self.show_controls(viewer, tab)?;
        }
        directed
    }

    fn complete(&mut self, tab: TabId, job: Job, edit: Edit) -> Result<(), Error> {
        let (viewer, document) = (job.viewer, self.models[tab].drawing.store().committed());
        match job.purpose {
            Purpose::Asked => self.land(tab, job, Some(edit)),
            Purpose::OpeningLayout => {
                self.land(tab, job, Some(edit))?;
                self.color_communities(viewer, tab)
            }
            Purpose::OpeningColors => {
                let colors = skein_plugins::community_colors(document, &edit);
                self.land(tab, job, colors.map(|colors| Edit::Batch(vec![edit, colors])))
            }
        }
    }

    /// Tells a live layout what the hands have done.
    fn inform(&mut self, tab: TabId, job: &mut Job) {
        let store = self.models[tab].drawing.store();
        if std::mem::replace(&mut job.revision, store.revision()) != store.revision() {
            job.run.rebase(store.committed().clone());
        }
        let views = self.viewers.local.iter().filter_map(|viewer| viewer.tabs.get(&tab));
        let mut held: Vec<_> = views.flat_map(|view| view.interaction.dragged()).collect();
        let is_guests = |author| self.viewers.guests.keys().any(|guest| guest.author() == author);
        let dragged = store.previews().filter(|it| is_guests(it.0)).flat_map(|it| it.1.moves());
        held.extend(dragged.filter_map(|&(id, to)| Some((id, to?))));
        if held != job.held {
            job.run.hold(held.clone());
            job.held = held;
        }
    }

    /// Glides to the view that a plug-in asks for. No display's eye is ever moved: the drawing is.
    fn direct(&mut self, viewer: ViewerId, tab: TabId, camera: CameraRequest) -> Result<(), Error> {
        let CameraRequest { eye, target } = camera;
        let orientation = Pose::facing(target.0, eye.0).orientation;
        self.restate_placement(viewer, tab)?;
        let shot = Shot { target, orientation, distance: eye.0.distance(target.0) };
        self.act(viewer, tab, Action::Go(Go::To(shot)))
    }

    fn show_preview(&mut self, tab: TabId, job: &mut Job, preview: Edit) {
        let drawing = &mut self.models[tab].drawing;
        let preview = Arc::new(surviving(preview, drawing, job));
        job.reached =
            (job.purpose == Purpose::OpeningLayout || job.is_live).then(|| preview.clone());
        // One that does not fit the document shows nothing. If the result does not, that is said.
        _ = drawing.preview_job(preview);
        self.follow(tab);
    }

    fn land(&mut self, tab: TabId, job: Job, edit: Option<Edit>) -> Result<(), Error> {
        let model = &mut self.models[tab];
        let edit = edit.filter(|edit| !edit.is_empty());
        let edit = edit.map(|edit| Arc::new(surviving(edit, &model.drawing, &job)));
        model.opening_failure.take_if(|_| edit.as_deref().is_some_and(Edit::changes_layout));
        let label = (!job.is_opening()).then_some(job.name);
        let before = model.revision();
        let landed = self.act(job.viewer, tab, Action::FinishJob { label, edit });
        if let Some(watch) = self.viewers[job.viewer].watch.as_mut().filter(|it| it.tab == tab) {
            watch.landed = Some(self.models[tab].revision()).filter(|&after| after != before);
        }
        for viewer in self.viewers_of(tab) {
            self.restate_placement(viewer, tab)?;
        }
        landed
    }

    fn fail(&mut self, tab: TabId, job: Job, error: RunError) -> Result<(), Error> {
        let (viewer, purpose) = (job.viewer, job.purpose);
        self.land(tab, job, None)?;
        match error {
            RunError::NeedsConsent(_) if viewer.is_guest() => {
                Err("That plug-in runs only once the host has allowed it for good".into())
            }
            RunError::NeedsConsent(plugin) => self.ask_consent(viewer, tab, Arc::from(plugin)),
            error if purpose == Purpose::OpeningColors => {
                self.hands(viewer, tab).0.say(format!("The communities have no colours: {error}"));
                Ok(())
            }
            error if purpose == Purpose::OpeningLayout => {
                let model = &mut self.models[tab];
                let failure = model.opening_failure.insert(format!("{}: {error}", model.title));
                Err(anyhow!("{failure}. The Run page has other layouts").into())
            }
            error => Err(anyhow!(error.to_string()).into()),
        }
    }

    /// Previews have moved the drawing in ways that no replay sees, so a recording is told where it is.
    fn restate_placement(&mut self, viewer: ViewerId, tab: TabId) -> Result<(), Error> {
        let placement = self.hands(viewer, tab).0.placement();
        self.act(viewer, tab, Action::Place(placement))
    }
}

/// A run's edit without the elements that have been deleted since its snapshot was taken.
fn surviving(edit: Edit, drawing: &skein_view::Drawing, job: &Job) -> Edit {
    let store = drawing.store();
    if job.is_live || store.revision() != job.revision {
        edit.surviving(store.committed())
    } else {
        edit
    }
}
