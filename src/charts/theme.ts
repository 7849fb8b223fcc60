export interface Theme {
  readonly background: string;
  readonly text: string;
  readonly faint: string;
  readonly grid: string;
  readonly palette: readonly string[];
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Both palettes follow Okabe and Ito's, which colour-blind readers can tell apart. */
export const LIGHT: Theme = {
  background: "#ffffff",
  text: "#222222",
  faint: "#666666",
  grid: "#e4e4e4",
  palette: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555", "#882255"],
};

export const DARK: Theme = {
  background: "#222222",
  text: "#eeeeee",
  faint: "#b0b0b0",
  grid: "#444444",
  palette: ["#56b4e9", "#f07830", "#1fc095", "#e08fbd", "#f0c020", "#8f9fff", "#cccccc", "#f0e442"],
};

/** Viridis, a colour map whose lightness rises evenly. */
export const HEAT_COLOURS: readonly string[] = ["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"];

/** The palette's colours for good, doubtful and bad. */
export const GRADE_COLOURS: readonly number[] = [0, 4, 1];

export const FONT = "Helvetica, Arial, sans-serif";

export const colourOf = (theme: Theme, index: number | undefined): string =>
  index === undefined ? theme.faint : theme.palette[index % theme.palette.length];

/** Text grows with the picture, but more slowly. */
export const fontSizeFor = ({ width }: Size): number => (width < 380 ? 10 : width < 640 ? 11 : 14);

export const PLOT_SIZES = {
  small: { width: 340, height: 240 },
  strip: { width: 390, height: 200 },
  half: { width: 390, height: 330 },
  medium: { width: 440, height: 300 },
  large: { width: 620, height: 400 },
} satisfies Record<string, Size>;

/** The size of a picture saved as a file. */
export const FILE_SIZE: Size = { width: 760, height: 500 };
