import { receiverStage } from "../../src/link/stages/receiver/receiver";
import { stageNode } from "../runtime/stage-node";

export = stageNode(receiverStage, "radio");
