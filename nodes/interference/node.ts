import { interferenceStage } from "../../src/stages/interference";
import { stageNode } from "../shared/stage-node";

export = stageNode(interferenceStage, "radio");
