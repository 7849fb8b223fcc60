import { transmitterStage } from "../../src/stages/transmitter";
import { stageNode } from "../shared/stage-node";

export = stageNode(transmitterStage, "radio");
