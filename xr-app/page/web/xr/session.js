// Entering a headset, and its frames.

import { announce, byId } from "../flat/dom.js";
import { compose, inverse, magnitude, subtract } from "../model/math.js";
import { Hands, placementOf } from "./hands.js";
import { Room } from "./room.js";
import { Signs } from "./signs.js";

/** @import { Picture } from "../flat/picture.js" */

/** A person looks at nothing nearer than this, in metres. */
const NEAREST_FOCUS = 0.5;

/** Shows the buttons for the sessions that this browser has. @type {(picture: Picture) => void} */
export function offerSessions(picture) {
  byId("insecure").hidden = isSecureContext;
  /** @type {Room | null} */
  let room = null;
  picture.renderer.viewer.listen(() => room?.outdate());
  for (const kind of /** @type {const} */ (["vr", "ar"])) {
    const mode = /** @type {const} */ (`immersive-${kind}`);
    const show = (/** @type {boolean} */ isSupported) => Object.assign(byId(kind), { hidden: !isSupported });
    // A frame's policy may forbid even asking.
    navigator.xr?.isSessionSupported(mode).then(show, () => show(false));
    byId(kind).addEventListener("click", async () => {
      /** @type {XRSession | undefined} */
      let session;
      try {
        session = await navigator.xr?.requestSession(mode, { optionalFeatures: ["hand-tracking"] });
        if (session) await runSession(session, picture, (entered) => (room = entered));
      } catch (error) {
        await session?.end();
        announce(`The headset did not start: ${error instanceof Error ? error.message : error}`);
      }
    });
  }
}

/** @type {(session: XRSession, picture: Picture, entered: (room: Room) => void) => Promise<void>} */
async function runSession(session, picture, entered) {
  const { renderer, camera } = picture;
  const { gl, viewer } = renderer;
  const signs = new Signs(renderer);
  picture.isPaused = true;
  session.addEventListener("end", () => {
    signs.clear();
    viewer.hover(null);
    picture.isPaused = false;
    picture.request();
  });
  await gl.makeXRCompatible();
  const layer = new XRWebGLLayer(session, gl);
  session.updateRenderState({ baseLayer: layer, depthNear: 0.03, depthFar: 5000 });
  const space = await session.requestReferenceSpace("local");

  /** @type {Hands | undefined} */
  let hands;
  let last = 0;
  session.requestAnimationFrame(function drawFrame(time, frame) {
    session.requestAnimationFrame(drawFrame);
    const pose = frame.getViewerPose(space);
    if (!pose) return;
    const head = placementOf(pose);
    if (!hands) {
      hands = new Hands(session, space, new Room(viewer, head, camera.shot.orientation, () => session.end()));
      entered(hands.room);
      last = time;
    }
    const [{ room }, step] = [hands, Math.min(time - last, 100)];
    [room.head, last] = [head, time];
    viewer.advance(step);
    hands.update(frame, step / 1000);

    const shown = room.signsAt(signs, time);
    const away = magnitude(subtract(room.placement.position, head.position));
    const focus = Math.max(away - room.placement.scale / 2, NEAREST_FOCUS);
    renderer.begin(layer.framebuffer, session.environmentBlendMode !== "opaque");
    for (const view of pose.views) {
      const viewport = layer.getViewport(view);
      if (!viewport) continue;
      const fromRoom = inverse(placementOf(view));
      const eye = { toEye: fromRoom, projection: view.projectionMatrix, height: viewport.height, focus };
      gl.viewport(viewport.x, viewport.y, viewport.width, viewport.height);
      renderer.drawScene({ ...eye, toEye: compose(fromRoom, room.placement) });
      for (const [sign, place] of shown) signs.draw(sign, compose(fromRoom, place), eye.projection);
      renderer.drawPassing(eye, hands.balls, hands.rays);
    }
  });
}
