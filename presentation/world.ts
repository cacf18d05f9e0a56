export {
  isStochastic,
  netDemandMw,
  type Run,
  type ScenarioView as World,
  scenarioView as worldOf,
} from "./scenario-view.js";
