// Condenses the bands out of the KKT system in closed form. A row a·x = s whose slack has the diagonal entry w adds
// w·a·aᵀ to the Hessian. The follower is then eliminated, and moves with the two dense columns:
// d(follower) = … + κ₀·d(centre) + κᵣ·d(radius).
// What is left grows linearly with the number of scenarios.
import { BandWeight } from "./layout";
import { tail } from "./pairs";
import { columnCount, dx, dy, hessianDiagonal, residual, rhs } from "./variables";

export let bandCount = 0;
let rows = changetype<StaticArray<i32>>(0);
export let followers = changetype<StaticArray<i32>>(0);
export let centres = changetype<StaticArray<i32>>(0);
export let radii = changetype<StaticArray<i32>>(0);

export function setBands(
  count: i32,
  firstRows: StaticArray<i32>,
  followersAt: StaticArray<i32>,
  centresAt: StaticArray<i32>,
  radiiAt: StaticArray<i32>,
): void {
  bandCount = count;
  rows = firstRows;
  followers = followersAt;
  centres = centresAt;
  radii = radiiAt;
}

/** A band's rows are follower − centre − radius and follower − centre + radius. */
export function multiplyBands(values: StaticArray<f64>, rowValues: StaticArray<f64>): void {
  for (let band = 0; band < bandCount; band++) {
    const offset = values[followers[band]] - values[centres[band]];
    rowValues[rows[band]] = offset - values[radii[band]];
    rowValues[rows[band] + 1] = offset + values[radii[band]];
  }
}

export function addBandsTransposed(rowValues: StaticArray<f64>, sums: StaticArray<f64>): void {
  for (let band = 0; band < bandCount; band++) {
    const above = rowValues[rows[band]];
    const below = rowValues[rows[band] + 1];
    sums[followers[band]] += above + below;
    sums[centres[band]] -= above + below;
    sums[radii[band]] -= above - below;
  }
}

/** Adds the bands to the Hessian diagonal of their columns, and sets their own weights. */
export function condenseBands(weights: StaticArray<f64>): void {
  for (let band = 0; band < bandCount; band++) {
    const share = tail(weights, BandWeight.Count * band);
    const above = hessianDiagonal[columnCount + rows[band]];
    const below = hessianDiagonal[columnCount + rows[band] + 1];
    const own = hessianDiagonal[followers[band]];
    const inversePivot = 1 / (own + above + below);
    hessianDiagonal[followers[band]] = own + above + below;
    hessianDiagonal[centres[band]] += (above + below) * own * inversePivot;
    hessianDiagonal[radii[band]] += ((above + below) * own + 4 * above * below) * inversePivot;
    share[BandWeight.Centre] = (above + below) * inversePivot;
    share[BandWeight.Radius] = (above - below) * inversePivot;
    share[BandWeight.Cross] = (above - below) * own * inversePivot;
  }
}

/** Moves the right-hand sides of the bands and their followers onto the columns that remain. */
export function reduceBands(weights: StaticArray<f64>): void {
  for (let band = 0; band < bandCount; band++) {
    const share = tail(weights, BandWeight.Count * band);
    const row = rows[band];
    const slack = columnCount + row;
    const above = rhs[slack] + hessianDiagonal[slack] * residual[row];
    const below = rhs[slack + 1] + hessianDiagonal[slack + 1] * residual[row + 1];
    const onFollower = rhs[followers[band]] + above + below;
    rhs[followers[band]] = onFollower;
    rhs[centres[band]] += share[BandWeight.Centre] * onFollower - above - below;
    rhs[radii[band]] += share[BandWeight.Radius] * onFollower - above + below;
  }
}

/** Completes the followers' steps, and gives those of the bands' slacks and multipliers. */
export function expandBands(weights: StaticArray<f64>): void {
  for (let band = 0; band < bandCount; band++) {
    const share = tail(weights, BandWeight.Count * band);
    const row = rows[band];
    const slack = columnCount + row;
    const centre = dx[centres[band]];
    const radius = dx[radii[band]];
    const follower = dx[followers[band]] + (share[BandWeight.Centre] * centre + share[BandWeight.Radius] * radius);
    dx[followers[band]] = follower;
    dx[slack] = follower - centre - radius - residual[row];
    dx[slack + 1] = follower - centre + radius - residual[row + 1];
    dy[row] = rhs[slack] - hessianDiagonal[slack] * dx[slack];
    dy[row + 1] = rhs[slack + 1] - hessianDiagonal[slack + 1] * dx[slack + 1];
  }
}
