import { themeQuartz } from "ag-grid-community";

export const ROW_PX = 26;

/** Every colour is one of the window's tokens, so the grid follows the theme without being told. */
export const gridTheme = themeQuartz.withParams({
  browserColorScheme: "inherit",
  fontFamily: "inherit",
  fontSize: 13,
  dataFontSize: 13,
  headerFontSize: 12,
  headerFontWeight: 600,
  backgroundColor: "var(--surface)",
  foregroundColor: "var(--text)",
  accentColor: "var(--accent)",
  borderColor: "var(--border)",
  chromeBackgroundColor: "var(--surface-sunken)",
  menuBackgroundColor: "var(--surface-raised)",
  tooltipBackgroundColor: "var(--surface-raised)",
  rowHoverColor: "transparent",
  iconColor: "var(--text-muted)",
  iconSize: 14,
  spacing: 5,
  cellHorizontalPadding: 8,
  rowHeight: ROW_PX,
  headerHeight: 42,
  columnBorder: true,
  headerColumnBorder: true,
  headerColumnResizeHandleColor: "transparent",
  wrapperBorder: false,
  wrapperBorderRadius: 0,
});
