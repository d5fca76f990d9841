// A prompt of one's own.

import { customPrompt, matchesKey, textWidth } from "../mod.ts";

const STEPS: Record<string, number> = {
  left: -5,
  right: 5,
  home: -100,
  end: 100,
};

export function slider(label: string, initial: number): Promise<number | null> {
  return customPrompt({
    initial,
    update(percent, event, done) {
      if (matchesKey(event, "enter")) return done(percent);
      const chord = Object.keys(STEPS).find((each) => matchesKey(event, each));
      return Math.min(Math.max(percent + (chord ? STEPS[chord] : 0), 0), 100);
    },
    view(percent, { columns, isLast }) {
      if (isLast) return `${label} ${percent}%`;
      const width = Math.max(Math.min(columns - textWidth(label) - 7, 40), 0);
      const bar = "━".repeat(Math.round(width * percent / 100)).padEnd(
        width,
        "─",
      );
      return `${label} ${bar} ${percent}%\n←→ change · enter choose`;
    },
  });
}

if (import.meta.main) console.log(await slider("Volume", 50));
