import { receiverStage } from "../../src/stages/receiver";
import { stageNode } from "../shared/stage-node";

export = stageNode(receiverStage, "radio");
