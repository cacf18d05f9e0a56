import { ChartSpline, CopyPlus, Pencil, Plus, Trash2 } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { splitPasted } from "../../presentation/spreadsheet/cell-text.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import { unusedName } from "../../solver/case/records.js";
import { askName } from "../shell/dialogs/questions.js";
import type { CaseViewProps } from "../shell/view-props.js";
import { jumpTo } from "../store/navigation.js";
import { Button } from "../ui/button.js";
import { EmptyState } from "../ui/empty-state.js";
import { MenuButton } from "../ui/menu.js";
import { applyChange } from "./apply-change.js";
import { isFreeToPaste } from "./grid/sheet-clipboard.js";
import type { Range } from "./grid/sheet-props.js";
import { ImportButton } from "./import-button.js";
import { SeriesSheet } from "./series-sheet.js";
import { paste } from "./tables/paste.js";
import { ProfileEditor } from "./tables/profile-editor.js";
import { profileTable } from "./tables/profile-table.js";
import { mapReferences, namesInUse, namesOf } from "./tables/references.js";
import type { Table } from "./tables/table.js";

/** A name that another profile has gets a number. */
async function nameProfile(
  action: string,
  initial: string,
  taken: string[],
  named: (name: string) => CaseDraft,
): Promise<void> {
  const title = `${action} profile`;
  const wanted = await askName({ title, action, initial });
  if (!wanted) return;
  const name = unusedName(wanted, new Set(taken));
  applyChange(title, {
    draft: named(name),
    notes: name === wanted ? [] : [`"${wanted}" is taken, so this profile is "${name}".`],
  });
  // The closing dialog hands the focus back, and only then can the new column take it.
  setTimeout(() => jumpTo({ table: "profiles", field: name, row: 0 }));
}

/** With no column to paste into yet, a paste anywhere makes the first profiles. */
function NoProfiles({ table, actions }: { table: Table; actions: ComponentChildren }): JSX.Element {
  useEffect(() => {
    const onPaste = ({ clipboardData }: ClipboardEvent): void => {
      const text = clipboardData?.getData("text/plain");
      if (!text || !isFreeToPaste()) return;
      const onward = { rows: [...Array(table.rowCount).keys()], keys: [] };
      applyChange("Paste", paste(table, splitPasted(text), { selection: { rows: [], keys: [] }, onward }));
    };
    document.addEventListener("paste", onPaste);
    return () => document.removeEventListener("paste", onPaste);
  }, [table]);
  return (
    <EmptyState icon={ChartSpline} title="No profiles yet" actions={actions}>
      A profile is an hourly factor on a load's demand or a generator's max output, such as the shape of demand or of
      the wind. Add one, or paste columns from a spreadsheet here. To work in MW instead, use Hourly loads.
    </EmptyState>
  );
}

export function ProfilesSheet({ draft, problems, jump }: CaseViewProps): JSX.Element {
  const table = useMemo(() => profileTable(draft), [draft]);
  const names = namesOf(draft, "profiles");
  const ask = (verb: string, initial: string, named: (name: string) => CaseDraft, taken = names): Promise<void> =>
    nameProfile(verb, initial, taken, named);
  const edited = (change: (editor: ProfileEditor) => void): CaseDraft => {
    const editor = new ProfileEditor(draft);
    change(editor);
    return editor.result();
  };
  const add = (): Promise<void> => {
    const missing = [...namesInUse(draft, "profiles")].find((name) => !names.includes(name));
    return ask("Add", missing ?? unusedName("Profile 1", new Set(names)), (name) =>
      edited((editor) => editor.add(name)),
    );
  };
  const addButton = (
    <Button icon={Plus} onClick={add}>
      Add profile
    </Button>
  );
  const importButton = <ImportButton table="profiles" />;
  if (names.length === 0) return <NoProfiles table={table} actions={[addButton, importButton]} />;

  function tools({ keys }: Range): ComponentChildren {
    const [chosen] = keys;
    const rename = (name: string): CaseDraft =>
      mapReferences(draft, "profiles", (old) => (old === chosen ? name : old));
    const duplicate = (name: string): CaseDraft => edited((editor) => editor.copy(chosen, name));
    const remove = (): void =>
      applyChange("Delete profile", {
        draft: mapReferences(draft, "profiles", (name) => (keys.includes(name) ? undefined : name)),
      });
    const items = [
      {
        label: `Rename "${chosen}"…`,
        icon: Pencil,
        run: () =>
          ask(
            "Rename",
            chosen,
            rename,
            names.filter((name) => name !== chosen),
          ),
      },
      {
        label: `Duplicate "${chosen}"…`,
        icon: CopyPlus,
        run: () => ask("Duplicate", unusedName(chosen, new Set(names)), duplicate),
      },
      { label: keys.length > 1 ? `Delete ${keys.length} profiles` : `Delete "${chosen}"`, icon: Trash2, run: remove },
    ];
    return (
      <>
        {addButton}
        <MenuButton variant="quiet" items={items}>
          Profile
        </MenuButton>
      </>
    );
  }
  return (
    <SeriesSheet
      label="Profiles"
      draft={draft}
      table={table}
      problems={problems}
      jump={jump}
      tools={tools}
      after={importButton}
    />
  );
}
