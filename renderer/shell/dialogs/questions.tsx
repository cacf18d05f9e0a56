import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { openDialog } from "../../store/dialogs.js";
import { Button } from "../../ui/button.js";
import { Dialog } from "../../ui/dialog.js";
import { Labelled } from "../../ui/labelled.js";

/** Resolves to the answer, or to nothing if the planner cancels. The last has the focus, unless it is dangerous. */
export async function choose<const Answer extends string>(
  title: string,
  text: string,
  answers: Answer[],
  variant: "primary" | "danger" = "primary",
): Promise<Answer | undefined> {
  let chosen: Answer | undefined;
  await openDialog((close) => {
    const button = (answer: Answer): JSX.Element => {
      const isMain = answer === answers.at(-1);
      const give = (): void => {
        chosen = answer;
        close();
      };
      return (
        <Button key={answer} variant={isMain ? variant : undefined} autofocus={isMain} onClick={give}>
          {answer}
        </Button>
      );
    };
    const actions = (
      <>
        <Button autofocus={variant === "danger"} onClick={close}>
          Cancel
        </Button>
        {answers.map(button)}
      </>
    );
    return (
      <Dialog title={title} close={close} actions={actions}>
        <p class="question">{text}</p>
      </Dialog>
    );
  });
  return chosen;
}

/** Asks before something that cannot be undone. */
export async function confirm(title: string, text: string, action: string): Promise<boolean> {
  return (await choose(title, text, [action], "danger")) !== undefined;
}

interface NameProps {
  title: string;
  action: string;
  initial: string;
}

function NameDialog({ title, action, initial, answer }: NameProps & { answer(name?: string): void }): JSX.Element {
  const [name, setName] = useState(initial);
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => input.current?.select(), []);
  const actions = (
    <>
      <Button onClick={() => answer()}>Cancel</Button>
      <Button variant="primary" type="submit" disabled={name.trim() === ""}>
        {action}
      </Button>
    </>
  );
  return (
    <Dialog title={title} widthPx={420} close={() => answer()} onSubmit={() => answer(name.trim())} actions={actions}>
      <Labelled label="Name">
        <input ref={input} autofocus value={name} onInput={({ currentTarget }) => setName(currentTarget.value)} />
      </Labelled>
    </Dialog>
  );
}

/** Resolves to nothing if the planner cancels. */
export async function askName(props: NameProps): Promise<string | undefined> {
  let given: string | undefined;
  await openDialog((close) => {
    const answer = (name?: string): void => {
      given ??= name;
      close();
    };
    return <NameDialog {...props} answer={answer} />;
  });
  return given;
}
