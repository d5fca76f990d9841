// Serves the checkout on loopback, and prints where.

const root = new URL("../..", import.meta.url);
Deno.serve(
  {
    hostname: "127.0.0.1",
    port: 0,
    onListen: ({ port }) => console.log(`http://127.0.0.1:${port}`),
  },
  ({ url }) =>
    new Response(
      Deno.readTextFileSync(new URL(`.${new URL(url).pathname}`, root)),
    ),
);
