import { interferenceStage } from "../../src/link/stages/interference/interference";
import { stageNode } from "../runtime/stage-node";

export = stageNode(interferenceStage, "radio");
