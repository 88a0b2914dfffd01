// Dragging a task to a station, on the chart or the board, by mouse, pen or finger. Escape cancels it.
import { $$, el } from "./dom.js";

const DRAG_PIXELS = 6;
const EDGE_PIXELS = 60;
const PIXELS_PER_MS = 0.7;

export function wireDragging(area, { onDrop, onTap }) {
  area.addEventListener("pointerdown", (down) => {
    const task = down.target.closest("[data-task]")?.dataset.task;
    if (task === undefined || down.button !== 0 || !down.isPrimary) return;
    const ghost = el("div.ghost");
    const listeners = new AbortController();
    const { signal } = listeners;
    const on = (name, handler) =>
      addEventListener(name, (event) => event.pointerId === down.pointerId && handler(event), { signal });
    let pointer = down;

    function end() {
      listeners.abort();
      ghost.remove();
      markTarget(area, null);
    }
    function follow() {
      const station = stationAt(area, pointer);
      markTarget(area, station);
      ghost.textContent = station ? `${task} → station ${station}` : task;
      Object.assign(ghost.style, { left: `${pointer.x}px`, top: `${pointer.y}px` });
    }
    /** For as long as the pointer rests at an edge. */
    function scroll(before) {
      requestAnimationFrame((now) => {
        if (signal.aborted) return;
        const way = (pointer.y > innerHeight - EDGE_PIXELS) - (pointer.y < EDGE_PIXELS);
        if (way) scrollBy(0, way * PIXELS_PER_MS * Math.min(50, now - (before ?? now)));
        if (way) follow();
        scroll(now);
      });
    }
    on("pointermove", (event) => {
      pointer = event;
      if (!ghost.isConnected && Math.hypot(event.x - down.x, event.y - down.y) < DRAG_PIXELS) return;
      if (!ghost.isConnected) scroll();
      document.body.append(ghost);
      follow();
    });
    on("pointerup", (event) => {
      const dragged = ghost.isConnected;
      const station = stationAt(area, event);
      const under = document.elementFromPoint(event.x, event.y);
      const onto = under?.closest("[data-task]")?.dataset.task;
      const lane = under?.closest("[data-worker]")?.dataset.worker;
      end();
      if (!dragged) onTap(task);
      else if (station) onDrop(task, station, onto, lane);
    });
    on("pointercancel", end);
    addEventListener("keydown", ({ key }) => key === "Escape" && end(), { signal });
  });
}

function stationAt(area, { x, y }) {
  const found = document.elementFromPoint(x, y)?.closest("[data-station]");
  return found && area.contains(found) ? Number(found.dataset.station) : null;
}

function markTarget(area, station) {
  for (const node of $$("[data-station]:not([data-task])", area)) {
    node.classList.toggle("target", Number(node.dataset.station) === station);
  }
}
