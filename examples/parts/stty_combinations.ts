// The operands of GNU stty that stand for others. Where its manual and the
// program differ, as on raw, cooked and decctlq, these follow the program.

const RAW = "-ignbrk -brkint -ignpar -parmrk -inpck -istrip -inlcr -igncr " +
  "-icrnl -ixon -ixoff -iuclc -ixany -imaxbel -iutf8 -opost -isig -icanon " +
  "-xcase min 1 time 0";
const COOKED = "brkint ignpar istrip icrnl ixon opost isig icanon";

/** What each name stands for, and then what its negation does, if it has one. */
const COMBINATIONS: Readonly<Record<string, readonly string[]>> = {
  raw: [RAW, COOKED],
  cooked: [COOKED, RAW],
  cbreak: ["-icanon", "icanon"],
  nl: ["-icrnl -onlcr", "icrnl -inlcr -igncr onlcr -ocrnl -onlret"],
  ek: ["erase ^? kill ^U"],
  evenp: ["parenb -parodd cs7", "-parenb cs8"],
  parity: ["evenp", "-evenp"],
  oddp: ["parenb parodd cs7", "-parenb cs8"],
  pass8: ["-parenb -istrip cs8", "parenb istrip cs7"],
  litout: ["pass8 -opost", "-pass8 opost"],
  crt: ["echoe echoctl echoke"],
  dec: ["crt -ixany intr ^C ek"],
  lcase: ["xcase iuclc olcuc", "-xcase -iuclc -olcuc"],
  LCASE: ["lcase", "-lcase"],
  tabs: ["tab0", "tab3"],
  decctlq: ["-ixany", "ixany"],
  hup: ["hupcl", "-hupcl"],
  tandem: ["ixoff", "-ixoff"],
  crterase: ["echoe", "-echoe"],
  crtkill: ["echoke", "-echoke"],
  ctlecho: ["echoctl", "-echoctl"],
  prterase: ["echoprt", "-echoprt"],
};

/** The operands that `operand` stands for, if it is a combination. */
export function expand(operand: string): string[] | undefined {
  const isNegated = operand.startsWith("-");
  const name = isNegated ? operand.slice(1) : operand;
  if (!Object.hasOwn(COMBINATIONS, name)) return undefined;
  return COMBINATIONS[name][isNegated ? 1 : 0]?.split(" ");
}
