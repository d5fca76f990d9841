// The further modules that every prompt loads. input/preload.js says why they are listed.

import "../input/discard.ts";
import "../screen/graphemes.ts";
import "../screen/layout.ts";
import "../screen/plain_region.ts";
import "../screen/reflow.ts";
import "../screen/region.ts";
import "../screen/spans.ts";
import "../screen/style.ts";
import "../screen/width.ts";
import "./canvas.ts";
import "./console.ts";
import "./loans.ts";
import "./options.ts";
import "./piped.ts";
import "./prompt.ts";
import "./question.ts";
import "./rows.ts";
import "./session.ts";
import "./step.ts";
import "./theme.ts";
import "./trail.ts";
import "./validate.ts";
import "./waiting.ts";
import "./words.ts";
