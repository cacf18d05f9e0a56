import { init } from "echarts/core";
import { FONT_FAMILY, finishOption, type Picture } from "../../presentation/charts/drawing.js";
import type { Palette } from "../../presentation/palette.js";
import { saveFile } from "../store/files.js";

const SCALE = 2;
const MARGIN_PX = 16;
const HEADING_PX = 44;

/** Draws the chart afresh under its heading, at twice the screen's resolution, and saves it as a PNG file. */
export async function saveImage(
  { title, caption = "", heightPx, draw }: Picture,
  widthPx: number,
  palette: Palette,
): Promise<void> {
  const plot = document.createElement("canvas");
  const chart = init(plot, undefined, { width: widthPx, height: heightPx, devicePixelRatio: SCALE });
  chart.setOption(finishOption(draw, { widthPx, heightPx, palette }));
  const image = new OffscreenCanvas(SCALE * (widthPx + 2 * MARGIN_PX), SCALE * (heightPx + HEADING_PX + 2 * MARGIN_PX));
  const pen = image.getContext("2d") as OffscreenCanvasRenderingContext2D;
  pen.fillStyle = palette.surface;
  pen.fillRect(0, 0, image.width, image.height);
  pen.scale(SCALE, SCALE);
  pen.translate(MARGIN_PX, MARGIN_PX);
  Object.assign(pen, { fillStyle: palette.ink, font: `600 15px ${FONT_FAMILY}` }).fillText(title, 0, 14, widthPx);
  Object.assign(pen, { fillStyle: palette.mutedInk, font: `12px ${FONT_FAMILY}` }).fillText(caption, 0, 32, widthPx);
  pen.drawImage(plot, 0, HEADING_PX, widthPx, heightPx);
  chart.dispose();
  const bytes = new Uint8Array(await (await image.convertToBlob()).arrayBuffer());
  await saveFile({ name: `${title.replace(/[^\p{L}\p{N} ,.()-]+/gu, "-").slice(0, 100)}.png`, bytes });
}
