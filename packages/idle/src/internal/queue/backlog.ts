/** Tells whether work has fallen behind. The two marks keep it from changing its mind at every item. */
export class Backlog {
  readonly high: number
  isBehind = false

  /** With more than `room` items, a producer has to wait, which is too many whatever `urgentAbove` says. */
  constructor(urgentAbove: number | undefined, room: number) {
    this.high = urgentAbove === undefined || urgentAbove === Infinity ? Infinity : Math.min(urgentAbove, room)
  }

  /** Takes the number of items that wait now. */
  update(waiting: number): void {
    this.isBehind = waiting > (this.isBehind ? Math.floor(this.high / 2) : this.high)
  }
}
