import { basename, dirname, extname, join } from "node:path";
import { app, dialog, nativeTheme } from "electron";
import { z } from "zod";
import { writeFileAtomically } from "../formats/atomic-write.js";
import { readInputFile } from "../formats/read-file.js";
import { fileSchema, noInput, operation } from "../workbench/operation.js";
import type { FileData } from "../workbench/protocol.js";
import type { MainWindow } from "./main-window.js";
import { menusSchema, showMenus } from "./native-menu.js";

export function readUserFile(path: string): FileData {
  return { name: basename(path), bytes: readInputFile(path) };
}

/** What only the desktop can do. The page never names a path: files are read and written only where the planner points. */
export function desktopOperations(main: MainWindow) {
  let lastFolder: string | undefined;
  return {
    "desktop.pickFiles": operation(
      z.strictObject({ title: z.string(), extensions: z.array(z.string()), multiple: z.boolean().optional() }),
      async ({ title, extensions, multiple }) => {
        const { filePaths } = await dialog.showOpenDialog(main.window, {
          title,
          defaultPath: lastFolder,
          filters: [
            { name: extensions.map((extension) => `.${extension}`).join(", "), extensions },
            { name: "All files", extensions: ["*"] },
          ],
          properties: multiple ? ["openFile", "multiSelections"] : ["openFile"],
        });
        if (filePaths.length > 0) lastFolder = dirname(filePaths[0]);
        return filePaths.map(readUserFile);
      },
    ),

    /** Resolves to the path, unless the planner cancels. */
    "desktop.saveFile": operation(fileSchema, async ({ name, bytes }) => {
      const extension = extname(name).slice(1);
      const { filePath } = await dialog.showSaveDialog(main.window, {
        defaultPath: join(lastFolder ?? app.getPath("documents"), basename(name)),
        filters: [{ name: `${extension.toUpperCase()} file`, extensions: [extension] }],
        properties: ["showOverwriteConfirmation", "createDirectory"],
      });
      if (!filePath) return undefined;
      lastFolder = dirname(filePath);
      writeFileAtomically(filePath, bytes);
      return filePath;
    }),

    "desktop.setMenus": operation(menusSchema, async (menus) =>
      showMenus(menus, (id) => main.send({ kind: "command", id })),
    ),

    "desktop.setTheme": operation(z.strictObject({ theme: z.enum(["system", "light", "dark"]) }), async ({ theme }) => {
      nativeTheme.themeSource = theme;
    }),

    "desktop.ready": operation(noInput, async () => main.markPageReady()),

    "desktop.answerClosing": operation(z.strictObject({ mayClose: z.boolean() }), async ({ mayClose }) =>
      main.answerClosing(mayClose),
    ),
  };
}
