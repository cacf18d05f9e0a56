import { X } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "./button.js";

export interface DialogProps {
  title: string;
  /** Called for Escape and the close button. */
  close(): void;
  /** Called for Enter in a field, and for a button with `type="submit"`. */
  onSubmit?(): unknown;
  /** The buttons at the foot, the main one last. */
  actions?: ComponentChildren;
  widthPx?: number;
  children: ComponentChildren;
}

/** A modal dialog. The element marked `autofocus` takes the focus, which returns afterwards to where it was. */
export function Dialog({ title, close, onSubmit, actions, widthPx = 520, children }: DialogProps): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Otherwise the close button would take it, and Enter would throw the dialog away.
    if (!dialog?.querySelector("[autofocus]")) dialog?.focus();
    return () => dialog?.close();
  }, []);
  const submit = (event: Event): void => {
    event.preventDefault();
    void onSubmit?.();
  };
  return (
    <dialog
      ref={element}
      class="dialog"
      tabIndex={-1}
      style={{ width: `${widthPx}px` }}
      aria-labelledby={titleId}
      onClose={close}
    >
      <form onSubmit={submit} noValidate>
        <div class="dialog-head row">
          <h2 id={titleId} class="truncated">
            {title}
          </h2>
          <IconButton icon={X} label="Close" onClick={close} />
        </div>
        <div class="dialog-body stack">{children}</div>
        {actions && <div class="dialog-actions row">{actions}</div>}
      </form>
    </dialog>
  );
}
