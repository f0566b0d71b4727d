// How a cluster looks. tarc/figures/style.py chooses the inks.
/** @import { Inks } from "./scenes.js" */

export const NO_CLUSTER = -1;

/** @type {(inks: Inks, cluster: number) => string} */
export const clusterColour = ({ palette, grey }, cluster) =>
  cluster < 0 ? grey : palette[cluster % palette.length];

/**
 * Shapes take over when the colours run out.
 * @type {(inks: Inks, cluster: number) => string}
 */
export const clusterSymbol = ({ palette, symbols }, cluster) =>
  symbols[Math.floor(Math.max(cluster, 0) / palette.length) % symbols.length];
