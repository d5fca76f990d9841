import { password } from "../../password.ts";

await password("ready");
