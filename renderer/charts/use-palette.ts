import { useEffect, useState } from "preact/hooks";
import { PALETTES, type Palette } from "../../presentation/palette.js";

const systemIsDark = (): MediaQueryList => matchMedia("(prefers-color-scheme: dark)");

function currentPalette(): Palette {
  const { theme } = document.documentElement.dataset;
  return theme === "dark" || (theme !== "light" && systemIsDark().matches) ? PALETTES.dark : PALETTES.light;
}

/** The chart colours of the window's theme: the one chosen, or else the system's. */
export function usePalette(): Palette {
  const [palette, setPalette] = useState(currentPalette);
  useEffect(() => {
    const update = (): void => setPalette(currentPalette());
    const [observer, system] = [new MutationObserver(update), systemIsDark()];
    observer.observe(document.documentElement, { attributeFilter: ["data-theme"] });
    system.addEventListener("change", update);
    return () => {
      observer.disconnect();
      system.removeEventListener("change", update);
    };
  }, []);
  return palette;
}
