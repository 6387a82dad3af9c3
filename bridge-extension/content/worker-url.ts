// Runs in the frame's own world. The first blob URL that the frame makes is its worker's.
import { isEditorHostFrame, WORKER_EVENT } from './host-frame.ts';

if (isEditorHostFrame()) {
  const createObjectURL = URL.createObjectURL.bind(URL);
  URL.createObjectURL = (blob) => {
    URL.createObjectURL = createObjectURL;
    const url = createObjectURL(blob);
    document.documentElement.dataset.monkeybridgeWorker = url;
    document.dispatchEvent(new Event(WORKER_EVENT));
    return url;
  };
}
