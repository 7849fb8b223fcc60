import type { Chart } from "../../src/charts/chart";
import { chartSvg } from "../../src/charts/draw/picture";
import { DARK, LIGHT, type Size, type Theme } from "../../src/charts/theme";

/** The chart theme that suits the editor's, on the editor's own background. */
export function editorTheme(): Theme {
  // jQuery UI's colour hook would turn the variable into white.
  const probe = document.body.appendChild(document.createElement("div"));
  probe.style.color = "var(--red-ui-secondary-background, #fff)";
  const background = getComputedStyle(probe).color;
  probe.remove();
  const [red, green, blue] = (background.match(/[\d.]+/g) ?? []).map(Number);
  return { ...(red + green + blue < 384 ? DARK : LIGHT), background };
}

export function onThemeChange(listener: () => void): void {
  let { background } = editorTheme();
  const check = (): void => {
    const before = background;
    ({ background } = editorTheme());
    if (background !== before) listener();
  };
  new MutationObserver(check).observe(document.documentElement, { attributes: true });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", check);
}

/** A chart as a data URL for an image. No script can run inside an image. */
export const pictureUrl = (chart: Chart, size: Size, theme = editorTheme()): string =>
  `data:image/svg+xml;charset=utf-8,${encodeURIComponent(chartSvg(chart, theme, size))}`;
