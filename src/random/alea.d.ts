declare module "seedrandom/lib/alea" {
  export default function alea(
    seed: string,
    options: { state: Record<"s0" | "s1" | "s2" | "c", number> },
  ): () => number;
}
