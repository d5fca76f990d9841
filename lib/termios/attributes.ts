import type { Platform } from "../../ffi/table.ts";
import { settingsOf, type SettingTable, wordOffset } from "./settings.ts";

/** New values for some settings, by their C names. */
export type Patch = Readonly<Record<string, number>>;

/** In a speed field: the speed is not known, so the device keeps its own. */
export const UNKNOWN_SPEED = 0xffffffff;

/**
 * The bytes of one `struct termios`, never modified. Changes are made to a
 * copy, so that bits and bytes without a name survive.
 */
export class Attributes {
  readonly settings: SettingTable;
  readonly view: DataView;

  constructor(
    readonly platform: Platform,
    readonly bytes: Uint8Array<ArrayBuffer>,
    /** The byte that disables a special character. */
    readonly disabled: number = platform.constants._POSIX_VDISABLE,
  ) {
    this.settings = settingsOf(platform);
    this.view = new DataView(bytes.buffer);
  }

  get(name: string): number {
    return this.settings.get(name)!.get(this.view);
  }

  char(name: string): number | null {
    const byte = this.get(name);
    return byte === this.disabled ? null : byte;
  }

  /** In baud, or 0 if not known. */
  speed(name: "ISPEED" | "OSPEED"): number {
    const baud = this.get(name);
    return baud === UNKNOWN_SPEED ? 0 : baud;
  }

  /** Whether a speed is one that Linux has no code for. */
  get hasUncodedSpeed(): boolean {
    const { speedCodes } = this.platform;
    if (!speedCodes) return false;
    const { mask, inputShift, other } = speedCodes;
    const word = this.view.getUint32(
      wordOffset(this.platform, "control"),
      true,
    );
    return (word & mask) === other || (word >>> inputShift & mask) === other;
  }

  /**
   * A copy with a patch applied. Skips names that the platform lacks, so that
   * presets can list them.
   */
  patched(patch: Patch): Attributes {
    const copy = new Attributes(
      this.platform,
      this.bytes.slice(),
      this.disabled,
    );
    for (const [name, setting] of this.settings) {
      if (name in patch) setting.set(copy.view, patch[name]);
    }
    return copy;
  }

  /** The patch that changes these attributes into `other`. */
  diff(other: Attributes): Patch {
    const patch: Record<string, number> = {};
    if (this.bytes.every((byte, i) => byte === other.bytes[i])) return patch;
    for (const name of this.settings.keys()) {
      const value = other.get(name);
      if (value !== this.get(name)) patch[name] = value;
    }
    return patch;
  }

  /** Fills in speeds that are not known. */
  withSpeedsOf(other: Attributes): Attributes {
    const unknown = ["OSPEED", "ISPEED"]
      .filter((name) => this.get(name) === UNKNOWN_SPEED);
    return this.patched(
      Object.fromEntries(unknown.map((name) => [name, other.get(name)])),
    );
  }
}
