declare module "seedrandom/lib/alea" {
  export default function alea(
    seed: number,
    options: { state: Record<"s0" | "s1" | "s2" | "c", number> },
  ): () => number;
}
