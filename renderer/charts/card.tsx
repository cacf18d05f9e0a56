import { ImageDown } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Picture } from "../../presentation/charts/drawing.js";
import { IconButton } from "../ui/button.js";
import { Chart } from "./chart.js";
import { saveImage } from "./save-image.js";
import { usePalette } from "./use-palette.js";
import "./card.css";

export interface CardProps {
  title: string;
  caption?: string;
  controls?: ComponentChildren;
  children: ComponentChildren;
}

/** A titled section of a view. */
export function Card({ title, caption, controls, children }: CardProps): JSX.Element {
  return (
    <section class="view-card">
      <div class="view-card-head">
        <h2 class="truncated">{title}</h2>
        <span class="muted view-card-caption">{caption}</span>
        {controls}
      </div>
      {children}
    </section>
  );
}

/** Saves the picture at the width of the card that the button stands in. */
export function SaveImageButton({
  title,
  pictureAt,
}: {
  title: string;
  pictureAt: (widthPx: number) => Picture;
}): JSX.Element {
  const anchor = useRef<HTMLSpanElement>(null);
  const palette = usePalette();
  const save = (): Promise<void> => {
    const widthPx = anchor.current?.closest("section")?.clientWidth ?? innerWidth;
    return saveImage(pictureAt(widthPx), widthPx, palette);
  };
  return (
    <span ref={anchor} class="row">
      <IconButton icon={ImageDown} label={`Save “${title}” as an image`} onClick={save} />
    </span>
  );
}

export function PictureCard({ picture }: { picture: Picture }): JSX.Element {
  const { title, caption, draw, heightPx } = picture;
  return (
    <Card title={title} caption={caption} controls={<SaveImageButton title={title} pictureAt={() => picture} />}>
      <Chart label={title} draw={draw} heightPx={heightPx} />
    </Card>
  );
}
