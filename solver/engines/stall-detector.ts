/** Counts the iterations since a measure of error last fell to a given share of its best. */
export class StallDetector {
  slowIterations = 0;
  private readonly share: number;
  private least = Infinity;

  constructor(share: number) {
    this.share = share;
  }

  observe(error: number): void {
    this.slowIterations++;
    if (error < this.share * this.least) this.restart(error);
  }

  restart(least = Infinity): void {
    this.least = least;
    this.slowIterations = 0;
  }
}
