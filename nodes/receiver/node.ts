import { receiverStage } from "../../src/link/stages/receiver/receiver";
import { stageNode } from "../shared/stage-node";

export = stageNode(receiverStage, "radio");
