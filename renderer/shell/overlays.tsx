import { FileDown, X } from "lucide";
import { Fragment, type JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { readBrowserFile } from "../store/files.js";
import { getState, type Toast, useStore } from "../store/store.js";
import { dismissToast, reportError } from "../store/toasts.js";
import { Button, IconButton } from "../ui/button.js";
import { EmptyState } from "../ui/empty-state.js";
import { Notice } from "../ui/notice.js";
import { openFiles } from "./file-actions.js";

const TOAST_MS = { plain: 5000, withAction: 10_000 };

function ToastNotice({ toast: { id, text, tone, action } }: { toast: Toast }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (tone === "danger" && !action) return undefined;
    const expire = (): void => void (element.current?.matches(":hover, :focus-within") || dismissToast(id));
    const timer = setInterval(expire, action || tone === "warning" ? TOAST_MS.withAction : TOAST_MS.plain);
    return () => clearInterval(timer);
  }, []);
  function act(): void {
    dismissToast(id);
    void action?.run();
  }
  const actions = (
    <>
      {action && <Button onClick={act}>{action.label}</Button>}
      <IconButton icon={X} label="Dismiss" onClick={() => dismissToast(id)} />
    </>
  );
  return (
    <div ref={element}>
      <Notice tone={tone} actions={actions}>
        {text}
      </Notice>
    </div>
  );
}

function Toasts(): JSX.Element {
  const [toasts, tasks] = [useStore((state) => state.toasts), useStore((state) => state.tasks)];
  const element = useRef<HTMLElement>(null);
  // Showing a popover anew lifts it above a dialog that opened since.
  useLayoutEffect(() => {
    const popover = element.current;
    if (toasts.length + tasks.length === 0 || !popover?.showPopover) return undefined;
    popover.showPopover();
    return () => popover.hidePopover();
  }, [toasts, tasks]);
  return (
    <section ref={element} class="toasts" popover="manual" aria-label="Messages">
      {tasks.map(({ text, cancel }) => (
        <div class="task" key={text}>
          <Notice actions={<Button onClick={cancel}>Cancel</Button>}>{text}…</Notice>
        </div>
      ))}
      {toasts.map((toast) => (
        <ToastNotice key={toast.id} toast={toast} />
      ))}
    </section>
  );
}

/** Takes files dropped anywhere, which would otherwise replace the page. */
function DropZone(): JSX.Element | null {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (
      type: "dragenter" | "dragleave" | "dragover" | "drop",
      react: (transfer: DataTransfer) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        react(event.dataTransfer);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    on("dragenter", () => setDepth((old) => old + 1));
    on("dragleave", () => setDepth((old) => Math.max(0, old - 1)));
    on("dragover", (transfer) =>
      Object.assign(transfer, { dropEffect: getState().dialogs.length > 0 ? "none" : "copy" }),
    );
    on("drop", ({ files }) => {
      setDepth(0);
      Promise.all([...files].map(readBrowserFile)).then(openFiles, reportError);
    });
    return () => listening.abort();
  }, []);
  if (depth === 0) return null;
  return (
    <div class="drop-zone">
      <EmptyState icon={FileDown} title="Drop to open">
        A case file, a MATPOWER grid, a workbook or a CSV table.
      </EmptyState>
    </div>
  );
}

export function Overlays(): JSX.Element {
  const dialogs = useStore((state) => state.dialogs);
  return (
    <>
      {dialogs.map(({ id, content }) => (
        <Fragment key={id}>{content}</Fragment>
      ))}
      <Toasts />
      <DropZone />
    </>
  );
}
