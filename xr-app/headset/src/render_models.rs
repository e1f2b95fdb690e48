//! The runtime's own models of the controllers, by `XR_EXT_interaction_render_model`.

use std::ptr::{null, null_mut};
use std::thread::{self, JoinHandle};

use openxr::sys::Handle;
use openxr::{self as xr, raw, sys};
use skein_render::TriangleMesh;
use skein_space::Pose;

use crate::Result;
use crate::space::locate;

type Session = xr::Session<xr::Vulkan>;

/// For the left and the right hand: a mesh, and where it is.
pub type ControllerModels = [Option<(TriangleMesh, Pose)>; 2];

#[derive(Default)]
pub(crate) struct RenderModels {
    models: Vec<(RenderModel, xr::Space, TriangleMesh)>,
    /// Reading a model may take the runtime longer than a frame.
    loading: Option<JoinHandle<Vec<(RenderModel, xr::Space, TriangleMesh)>>>,
    is_stale: bool,
}

struct RenderModel {
    handle: sys::RenderModelEXT,
    functions: (raw::RenderModelEXT, raw::InteractionRenderModelEXT),
    session: Session,
}

/// Asks for the extensions, if all are `offered`.
pub(crate) fn want_extensions(offered: &xr::ExtensionSet, wanted: &mut xr::ExtensionSet) {
    let has_all =
        offered.ext_uuid && offered.ext_render_model && offered.ext_interaction_render_model;
    (wanted.ext_uuid, wanted.ext_render_model, wanted.ext_interaction_render_model) =
        (has_all, has_all, has_all);
}

impl RenderModels {
    /// Takes the runtime's word that it has other models now.
    pub fn invalidate(&mut self) {
        self.is_stale = true;
    }

    pub fn locate(
        &mut self,
        session: &Session,
        sides: [xr::Path; 2],
        room: &xr::Space,
        time: xr::Time,
    ) -> Result<ControllerModels> {
        if let Some(loaded) = self.loading.take_if(|it| it.is_finished()) {
            self.models = loaded.join().unwrap_or_default();
        }
        if self.loading.is_none() && std::mem::take(&mut self.is_stale) {
            let session = session.clone();
            self.loading = Some(thread::spawn(move || load_all(&session)));
        }
        let mut held = ControllerModels::default();
        for (model, space, mesh) in &self.models {
            if let Some(side) = model.side(sides) {
                held[side] = locate(space, room, time)?.map(|pose| (mesh.clone(), pose));
            }
        }
        Ok(held)
    }
}

/// One that cannot be read is left out, so its hand gets the shape of its profile.
fn load_all(session: &Session) -> Vec<(RenderModel, xr::Space, TriangleMesh)> {
    let extensions = session.instance().exts();
    let Some(functions) = extensions.ext_render_model.zip(extensions.ext_interaction_render_model)
    else {
        return Vec::new();
    };
    let info = sys::InteractionRenderModelIdsEnumerateInfoEXT {
        ty: sys::InteractionRenderModelIdsEnumerateInfoEXT::TYPE,
        next: null(),
    };
    // SAFETY: the session is alive, and `list` gives room for as many ids as it says.
    let ids = list(sys::RenderModelIdEXT::from_raw(0), |room, count, ids| unsafe {
        (functions.1.enumerate_interaction_render_model_ids)(
            session.as_raw(),
            &info,
            room,
            count,
            ids,
        )
    });
    let load = |id| -> Result<_> {
        let model = RenderModel::new(session, functions, id)?;
        let (space, mesh) = (model.space()?, TriangleMesh::from_glb(&model.glb()?)?);
        Ok((model, space, mesh))
    };
    let loaded = ids.into_iter().flatten().map(load);
    loaded.filter_map(|it| it.inspect_err(|why| tracing::debug!("no model: {why}")).ok()).collect()
}

impl RenderModel {
    fn new(
        session: &Session,
        functions: (raw::RenderModelEXT, raw::InteractionRenderModelEXT),
        render_model_id: sys::RenderModelIdEXT,
    ) -> Result<Self> {
        let info = sys::RenderModelCreateInfoEXT {
            ty: sys::RenderModelCreateInfoEXT::TYPE,
            next: null(),
            render_model_id,
            gltf_extension_count: 0,
            gltf_extensions: null(),
        };
        let mut handle = sys::RenderModelEXT::NULL;
        // SAFETY: the session is alive, and the description is complete.
        check(unsafe { (functions.0.create_render_model)(session.as_raw(), &info, &mut handle) })?;
        Ok(Self { handle, functions, session: session.clone() })
    }

    fn space(&self) -> Result<xr::Space> {
        let info = sys::RenderModelSpaceCreateInfoEXT {
            ty: sys::RenderModelSpaceCreateInfoEXT::TYPE,
            next: null(),
            render_model: self.handle,
        };
        let mut space = sys::Space::NULL;
        // SAFETY: the model is this session's, and the new space has no other owner.
        unsafe {
            check((self.functions.0.create_render_model_space)(
                self.session.as_raw(),
                &info,
                &mut space,
            ))?;
            Ok(xr::Space::reference_from_raw(self.session.clone(), space))
        }
    }

    /// The model as a binary glTF file.
    fn glb(&self) -> Result<Vec<u8>> {
        let (functions, mut asset) = (&self.functions.0, sys::RenderModelAssetEXT::NULL);
        let mut properties = sys::RenderModelPropertiesEXT::out(null_mut());
        // SAFETY: the handle is alive, and a call that succeeds has filled the properties in.
        let cache_id = unsafe {
            check((functions.get_render_model_properties)(
                self.handle,
                null(),
                properties.as_mut_ptr(),
            ))?;
            properties.assume_init().cache_id
        };
        let info = sys::RenderModelAssetCreateInfoEXT {
            ty: sys::RenderModelAssetCreateInfoEXT::TYPE,
            next: null(),
            cache_id,
        };
        // SAFETY: the session is alive, and the description is complete.
        check(unsafe {
            (functions.create_render_model_asset)(self.session.as_raw(), &info, &mut asset)
        })?;
        let bytes = list(0, |buffer_capacity_input, count, buffer| {
            let mut data = sys::RenderModelAssetDataEXT {
                ty: sys::RenderModelAssetDataEXT::TYPE,
                next: null_mut(),
                buffer_capacity_input,
                buffer_count_output: 0,
                buffer,
            };
            // SAFETY: the asset is alive, and `list` gives room for as many bytes as it says.
            let result =
                unsafe { (functions.get_render_model_asset_data)(asset, null(), &mut data) };
            *count = data.buffer_count_output;
            result
        });
        // SAFETY: nothing names the asset after this.
        unsafe { (functions.destroy_render_model_asset)(asset) };
        bytes
    }

    /// Which of the hands holds it now.
    fn side(&self, sides: [xr::Path; 2]) -> Option<usize> {
        let info = sys::InteractionRenderModelTopLevelUserPathGetInfoEXT {
            ty: sys::InteractionRenderModelTopLevelUserPathGetInfoEXT::TYPE,
            next: null(),
            top_level_user_path_count: 2,
            top_level_user_paths: sides.as_ptr(),
        };
        let (ask, mut path) =
            (self.functions.1.get_render_model_pose_top_level_user_path, xr::Path::NULL);
        // SAFETY: the handle is alive, and so are the two paths.
        check(unsafe { ask(self.handle, &info, &mut path) }).ok()?;
        sides.iter().position(|&side| side == path)
    }
}

impl Drop for RenderModel {
    fn drop(&mut self) {
        // SAFETY: the session is still alive, and nothing names the model after this.
        unsafe { (self.functions.0.destroy_render_model)(self.handle) };
    }
}

/// OpenXR's two calls: for the length of a list, and then for its items.
fn list<T: Clone>(blank: T, ask: impl Fn(u32, &mut u32, *mut T) -> sys::Result) -> Result<Vec<T>> {
    let mut count = 0;
    check(ask(0, &mut count, null_mut()))?;
    let mut items = vec![blank; count as usize];
    check(ask(count, &mut count, items.as_mut_ptr()))?;
    items.truncate(count as usize);
    Ok(items)
}

fn check(result: sys::Result) -> Result<()> {
    if result.into_raw() >= 0 { Ok(()) } else { Err(result.into()) }
}
