//! A session that draws.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ash::vk::{self, Handle};
use glam::vec2;
use openxr::{self as xr, sys};
use skein_render::{
    DEPTH_FORMAT, FrameCommands, Gpu, Image, NEAR, RenderTarget, Samples, VisibilityMask,
};
use skein_space::{EyeView, Fov};

use crate::hand_tracking::HandTracking;
use crate::runtime::XrDeviceFactory;
use crate::swapchain::XrSwapchain;
use crate::tracking::{Tracking, VIEWS};
use crate::{ControllerModels, Error, Result, Runtime, SessionStatus, Side, TrackingSample, space};

/// The formats that take linear light without banding, the best first.
const COLOR_FORMATS: [vk::Format; 3] =
    [vk::Format::R8G8B8A8_SRGB, vk::Format::B8G8R8A8_SRGB, vk::Format::R16G16B16A16_SFLOAT];
/// How long the runtime is given to close a session in good order.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(2);

/// A headset as a display.
pub struct Headset {
    target: RenderTarget,
    color: XrSwapchain,
    /// The depth images, with which the runtime reprojects a late frame as more than a flat picture.
    depth: Option<XrSwapchain>,
    waiter: xr::FrameWaiter,
    stream: xr::FrameStream<xr::Vulkan>,
    hands: HandTracking,
    tracking: Tracking<xr::Vulkan>,
    /// Those that the runtime offers, with its favourite first.
    blends: Vec<xr::EnvironmentBlendMode>,
    blend: xr::EnvironmentBlendMode,
    gpu: Arc<Gpu>,
}

/// A frame that has begun. [`Headset::finish`] consumes it, so that it cannot be ended twice.
#[must_use]
pub struct HeadsetFrame(xr::FrameState);

/// The render targets of both eyes, for one pass.
pub struct EyeTargets<'a> {
    /// The left and the right eye, as they will be when the frame is shown.
    pub views: [EyeView; 2],
    /// The working images.
    pub target: &'a RenderTarget,
    /// The runtime's image.
    pub color: &'a Image,
    /// The runtime's image for depth, if it takes any.
    pub depth: Option<&'a Image>,
}

impl Headset {
    /// Starts a session on the runtime's own GPU.
    pub fn open(runtime: &Runtime, samples: impl FnOnce(&Gpu) -> Samples) -> Result<Self> {
        let Runtime { instance, system } = runtime;
        // The runtime insists on being asked, though only Vulkan 1.3 will do for Skein.
        instance.graphics_requirements::<xr::Vulkan>(*system)?;
        let gpu = Gpu::from_factory(&XrDeviceFactory(runtime))?;
        let (vulkan, physical, device, queue_family_index) = gpu.handles();
        let binding = xr::vulkan::SessionCreateInfo {
            instance: vulkan.as_raw() as _,
            physical_device: physical.as_raw() as _,
            device: device.as_raw() as _,
            queue_family_index,
            queue_index: 0,
        };
        // SAFETY: the runtime made these handles, and the session keeps the GPU as its guard.
        let (session, waiter, stream) = unsafe {
            instance.create_session_with_guard::<xr::Vulkan>(
                *system,
                &binding,
                Box::new(gpu.clone()),
            )
        }?;

        let views = instance.enumerate_view_configuration_views(*system, VIEWS)?;
        let sizes = views
            .iter()
            .map(|view| [view.recommended_image_rect_width, view.recommended_image_rect_height]);
        let size = sizes.fold([1, 1], |a, b| [a[0].max(b[0]), a[1].max(b[1])]);
        let offered = session.enumerate_swapchain_formats()?;
        let is_offered = |format: &vk::Format| offered.contains(&(format.as_raw() as u32));
        let format = COLOR_FORMATS.into_iter().find(is_offered).ok_or(Error::NoFormat)?;
        // SAFETY: the session is this GPU's, and only `finish` lends images, which keeps to the rule.
        let swapchain = |format| unsafe { XrSwapchain::new(&session, &gpu, format, size) };
        let color = swapchain(format)?;
        let takes_depth =
            instance.exts().khr_composition_layer_depth.is_some() && is_offered(&DEPTH_FORMAT);
        let depth = takes_depth.then(|| swapchain(DEPTH_FORMAT)).transpose()?;
        let target = RenderTarget::new(&gpu, &color.images[0], samples(&gpu))?;
        target.build_pipelines(&gpu)?;
        tracing::debug!(
            "each eye has {size:?} pixels in {format:?}; depth is submitted: {takes_depth}"
        );
        let blends = instance.enumerate_environment_blend_modes(*system, VIEWS)?;
        Ok(Self {
            target,
            color,
            depth,
            waiter,
            stream,
            hands: HandTracking::new(&session),
            tracking: Tracking::new(session)?,
            blend: blends.first().copied().unwrap_or(xr::EnvironmentBlendMode::OPAQUE),
            blends,
            gpu,
        })
    }

    /// The GPU that frames must be drawn with.
    pub fn gpu(&self) -> &Arc<Gpu> {
        &self.gpu
    }

    /// The size of each eye's picture.
    pub fn pixels(&self) -> [u32; 2] {
        self.color.images[0].size()
    }

    /// The time from one refresh of the display to the next, however many frames are missed.
    pub fn period(&self) -> Duration {
        self.tracking.period.get()
    }

    /// What the lenses hide, if the runtime knows and that has changed since the last call.
    pub fn take_visibility_mask(&mut self) -> Option<VisibilityMask> {
        let eye = |eye| {
            let kind = xr::VisibilityMaskTypeKHR::HIDDEN_TRIANGLE_MESH;
            let mesh = self.tracking.session.get_visibility_mask_khr(VIEWS, eye, kind);
            let mesh = mesh.inspect_err(|error| tracing::debug!("no visibility mask: {error}"));
            let Ok(xr::VisibilityMask { vertices, indices }) = mesh else { return Vec::new() };
            let corner = |index: u32| vertices.get(index as usize).map(|it| vec2(it.x, it.y));
            let triangle = |&[a, b, c]: &[u32; 3]| Some([corner(a)?, corner(b)?, corner(c)?]);
            indices.as_chunks().0.iter().filter_map(triangle).collect()
        };
        let mask = self.tracking.has_new_mask.then(|| [0, 1].map(eye));
        self.tracking.has_new_mask = false;
        mask
    }

    /// Follows the runtime's events.
    pub fn poll(&mut self) -> Result<SessionStatus> {
        self.tracking.poll()
    }

    /// Waits until the runtime wants the next frame of a [running](SessionStatus::Running) session.
    pub fn begin(&mut self) -> Result<HeadsetFrame> {
        let state = self.waiter.wait()?;
        self.tracking.period.observe(state.predicted_display_period);
        let _queue = self.gpu.lock_queue();
        self.stream.begin()?;
        Ok(HeadsetFrame(state))
    }

    /// Asks the runtime to end the session, and plays along until it has.
    pub fn close(mut self) -> Result<()> {
        if self.poll()? != SessionStatus::Running {
            return Ok(());
        }
        self.tracking.session.request_exit()?;
        let start = Instant::now();
        while start.elapsed() < CLOSE_TIMEOUT && self.poll()? == SessionStatus::Running {
            let frame = self.begin()?;
            self.end(frame, &[])?;
        }
        Ok(())
    }

    /// The head and the hands, as they will be when a frame is shown.
    pub fn read(&mut self, frame: &HeadsetFrame) -> Result<TrackingSample> {
        let time = frame.0.predicted_display_time;
        let mut sample = self.tracking.read(time)?;
        self.hands.read(&mut sample, self.tracking.room.space(), time)?;
        Ok(sample)
    }

    /// The runtime's models of the controllers, if it has any, where they will be when a frame is shown.
    pub fn controller_models(&mut self, frame: &HeadsetFrame) -> Result<ControllerModels> {
        let Tracking { models, session, actions, room, .. } = &mut self.tracking;
        models.locate(session, actions.sides, room.space(), frame.0.predicted_display_time)
    }

    /// Lets the real room show where nothing is drawn, or hides it, as far as the runtime can. It
    /// says whether the room now shows.
    pub fn show_real_room(&mut self, is_wanted: bool) -> bool {
        use xr::EnvironmentBlendMode as Blend;
        let wanted = if is_wanted { Blend::ALPHA_BLEND } else { Blend::OPAQUE };
        if self.blends.contains(&wanted) {
            self.blend = wanted;
        }
        self.blend != Blend::OPAQUE
    }

    /// Gives a controller a short pulse.
    pub fn tick(&self, side: Side) -> Result<()> {
        self.tracking.actions.tick(&self.tracking.session, side)
    }

    /// Submits `commands` and ends the frame. While anything can be seen, `draw` first adds the eyes'
    /// pictures to them. It says whether it did.
    pub fn finish(
        &mut self,
        frame: HeadsetFrame,
        mut commands: FrameCommands<'_>,
        draw: impl FnOnce(&mut FrameCommands<'_>, EyeTargets<'_>) -> skein_render::Result<()>,
    ) -> Result<bool> {
        // A GPU records one frame at a time, so no other can be given the images and submitted later.
        assert!(Arc::ptr_eq(commands.gpu(), &self.gpu));
        if !frame.0.should_render {
            commands.submit()?;
            return self.end(frame, &[]).map(|()| false);
        }
        let Headset { color, depth, target, tracking, .. } = &*self;
        let color_image = &color.images[color.acquire()?];
        let depth_image = depth.as_ref().map(|it| it.acquire().map(|index| &it.images[index]));
        let depth_image = depth_image.transpose()?;
        // The views are located last of all, so that the prediction is as short as it can be.
        let located = locate_views(tracking, frame.0.predicted_display_time)?;
        if let Some((_, views)) = located {
            draw(
                &mut commands,
                EyeTargets { views, target, color: color_image, depth: depth_image },
            )?;
        }
        commands.submit()?;
        color.release()?;
        if let Some(depth) = depth {
            depth.release()?;
        }
        self.end(frame, located.as_ref().map_or(&[], |(views, _)| views))?;
        Ok(located.is_some())
    }

    /// Submits the released images for these `views`, or with none shows nothing.
    fn end(&mut self, frame: HeadsetFrame, views: &[xr::View]) -> Result<()> {
        let Headset { color, depth, stream, tracking, blend, gpu, .. } = self;
        let depth_info = |depth: &XrSwapchain, eye| sys::CompositionLayerDepthInfoKHR {
            ty: sys::CompositionLayerDepthInfoKHR::TYPE,
            next: std::ptr::null(),
            sub_image: depth.layer(eye),
            min_depth: 0.0,
            max_depth: 1.0,
            // Depth is reversed, so the least value is the farthest.
            near_z: f32::INFINITY,
            far_z: NEAR,
        };
        let depths = depth.as_ref().map(|depth| [0, 1].map(|eye| depth_info(depth, eye)));
        let projection = |(eye, view): (usize, &xr::View)| {
            let projection = xr::CompositionLayerProjectionView::<xr::Vulkan>::new()
                .pose(view.pose)
                .fov(view.fov);
            let mut raw = projection.into_raw();
            raw.sub_image = color.layer(eye);
            raw.next = depths
                .as_ref()
                .map_or(std::ptr::null(), |depths| std::ptr::from_ref(&depths[eye]).cast());
            // SAFETY: the swapchains and `depths` outlive the call that ends the frame.
            unsafe { xr::CompositionLayerProjectionView::from_raw(raw) }
        };
        let views: Vec<_> = views.iter().enumerate().map(projection).collect();
        let layer =
            xr::CompositionLayerProjection::new().space(tracking.room.space()).views(&views);
        let layer = match *blend {
            xr::EnvironmentBlendMode::ALPHA_BLEND => {
                layer.layer_flags(xr::CompositionLayerFlags::BLEND_TEXTURE_SOURCE_ALPHA)
            }
            _ => layer,
        };
        let (layers, _queue) = ([&*layer], gpu.lock_queue());
        Ok(stream.end(
            frame.0.predicted_display_time,
            *blend,
            &layers[..usize::from(!views.is_empty())],
        )?)
    }
}

impl HeadsetFrame {
    /// When it is expected to be shown, in seconds on the runtime's clock.
    pub fn display_time(&self) -> f64 {
        self.0.predicted_display_time.as_nanos() as f64 / 1e9
    }
}

/// The two views as the runtime gives them and as the renderer takes them, if it knows where they are.
fn locate_views(
    tracking: &Tracking<xr::Vulkan>,
    time: xr::Time,
) -> Result<Option<([xr::View; 2], [EyeView; 2])>> {
    let (flags, views) = tracking.session.locate_views(VIEWS, time, tracking.room.space())?;
    let eye = |view: &xr::View| {
        let xr::Fovf { angle_left, angle_right, angle_up, angle_down } = view.fov;
        let [left, right, up, down] =
            [angle_left, angle_right, angle_up, angle_down].map(|angle| f64::from(angle).tan());
        Some(EyeView { pose: space::pose(view.pose)?, fov: Fov { left, right, up, down } })
    };
    let valid = xr::ViewStateFlags::ORIENTATION_VALID | xr::ViewStateFlags::POSITION_VALID;
    let views = <[xr::View; 2]>::try_from(views).ok().filter(|_| flags.contains(valid));
    Ok(views.and_then(|views| Some((views, [eye(&views[0])?, eye(&views[1])?]))))
}
