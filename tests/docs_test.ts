import { assert, assertEquals } from "@std/assert";

const ROOT = new URL("..", import.meta.url);

function pagesIn(folder) {
  return [...Deno.readDirSync(new URL(folder, ROOT))].flatMap((entry) => {
    const path = folder + entry.name;
    if (entry.isDirectory) return pagesIn(`${path}/`);
    return path.endsWith(".md") ? [path] : [];
  });
}

const PAGES = ["README.md", ...pagesIn("docs/")];

const proseOf = (url) =>
  Deno.readTextFileSync(url).replace(/^```[^]*?^```/gm, "");

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(url) {
  return [...proseOf(url).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-")
  );
}

/** The page's relative links. */
function linksOf(page) {
  const url = new URL(page, ROOT);
  return [...proseOf(url).matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, target]) => new URL(target, url))
    .filter(({ protocol }) => protocol === "file:");
}

function resolves(link) {
  try {
    Deno.statSync(link);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
  return !link.hash ||
    anchorsOf(link).includes(decodeURIComponent(link.hash.slice(1)));
}

Deno.test("every relative link in the docs leads to a file and a heading", () => {
  assert(PAGES.flatMap(linksOf).length > 100);
  const broken = PAGES.flatMap((page) =>
    linksOf(page).filter((link) => !resolves(link))
      .map(({ href }) => `${page}: ${href.replace(ROOT.href, "")}`)
  );
  assertEquals(broken, []);
});

Deno.test("the README links to every page", () => {
  const linked = linksOf("README.md").map(({ pathname }) => pathname);
  const unlisted = pagesIn("docs/")
    .filter((page) => !linked.includes(new URL(page, ROOT).pathname));
  assertEquals(unlisted, []);
});
