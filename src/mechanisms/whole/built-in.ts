import type { WholeMechanism } from "../define.js";
import { karma } from "./karma.js";
import { lending } from "./lending.js";

export const builtInWholeMechanisms: WholeMechanism[] = [karma, lending];
