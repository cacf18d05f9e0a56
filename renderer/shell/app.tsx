import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { useStore } from "../store/store.js";
import { CaseHeader } from "./case-header.js";
import { CaseScreen } from "./case-screen.js";
import { FaultBanner, FaultScreen, ReplacedScreen } from "./faults.js";
import { Overlays } from "./overlays.js";
import { Sidebar } from "./sidebar.js";
import { StartScreen } from "./start-screen.js";
import { StatusBar } from "./status-bar.js";

function Workspace(): JSX.Element {
  const open = useStore((state) => state.open);
  const name = open?.draft.name;
  useEffect(() => {
    document.title = name === undefined ? "GridFleet" : `${name} – GridFleet`;
  }, [name]);
  return (
    <div class="shell">
      <Sidebar />
      {open && <CaseHeader open={open} />}
      <main>
        <FaultBanner />
        {open ? <CaseScreen open={open} /> : <StartScreen />}
      </main>
      <StatusBar />
    </div>
  );
}

export function App(): JSX.Element {
  const fault = useStore((state) => state.fault);
  const isReplaced = useStore(({ connection }) => connection === "replaced");
  if (isReplaced) return <ReplacedScreen />;
  return (
    <>
      {fault?.isOpen === false ? <FaultScreen fault={fault} /> : <Workspace />}
      <Overlays />
    </>
  );
}
