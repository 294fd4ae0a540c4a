// Sample values that follow what the user types.

import {distanceText, lengthText} from "../form/units.js";
import {lastKey, parentOf, withValue} from "../pointer.js";
import * as store from "../store.js";
import {SAMPLE_EARTHINGS, routeLength} from "./needs.js";
import {extent} from "./shapes.js";

/** As the service has it without a profile, in metres. */
const PROFILE_MARGIN = 50;

/**
 * An earthing that is still a sample keeps its place in the route, so that a station stays at
 * its end.
 * @type {store.Follower}
 */
function followLength(state, pointer) {
  let {document} = state;
  const length = routeLength(document);
  if (!/^\/(length|sections)/.test(pointer) || !Array.isArray(document.earthing)) return state;
  for (const [index, earthing] of document.earthing.entries()) {
    const sample = SAMPLE_EARTHINGS.find(({name}) => name === earthing?.name);
    const at = `/earthing/${index}/at`;
    if (sample && length > 0 && state.samples.includes(at)) {
      document = withValue(document, at, distanceText(sample.part * length));
    }
  }
  return {...state, document};
}

/**
 * The first value of a profile brings the others, since half a profile stops every task.
 * @type {store.Follower}
 */
function completeProfile(state, pointer) {
  const {profile} = state.document;
  const isFirst = String(Object.keys(profile ?? {})) === lastKey(pointer);
  if (parentOf(pointer) !== "/profile" || !isFirst) return state;
  const {left, right} = extent(state.document);
  const usual = {
    height: lengthText(1),
    from: lengthText(Math.floor(left) - PROFILE_MARGIN),
    to: lengthText(Math.ceil(right) + PROFILE_MARGIN),
    step: lengthText(0.5),
  };
  const document = {...state.document, profile: {...usual, ...profile}};
  const samples = [...state.samples, ...store.madeUp(state.document, document)];
  return {...state, document, samples};
}

export function connect() {
  store.afterWrite(followLength);
  store.afterWrite(completeProfile);
}
