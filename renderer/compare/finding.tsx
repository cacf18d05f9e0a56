import type { JSX } from "preact";
import "./compare.css";

/** What a comparison or a study shows, in words. The first sentence is the headline. */
export function Finding({ title, sentences }: { title: string; sentences: string[] }): JSX.Element {
  return (
    <section class="finding">
      <h2>{title}</h2>
      {sentences.map((sentence) => (
        <p key={sentence}>{sentence}</p>
      ))}
    </section>
  );
}
