import { interferenceStage } from "../../src/link/stages/interference/interference";
import { stageNode } from "../shared/stage-node";

export = stageNode(interferenceStage, "radio");
