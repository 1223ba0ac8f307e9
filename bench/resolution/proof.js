export const SHAPE = 'Checkout(Pricing(Clock()), Billing(Ledger()))';

/** The shapes of the results, and whether they are all one graph or have no object in common. */
export function proofOf(results) {
  const objects = results.flatMap(objectsIn);
  const distinct = new Set(objects).size;
  return {
    shapes: [...new Set(results.map(shapeOf))],
    allFresh: distinct === objects.length,
    allSame: distinct === objects.length / results.length,
  };
}

function shapeOf(bean) {
  return `${bean.constructor.name}(${Object.values(bean).map(shapeOf).join(', ')})`;
}

function objectsIn(bean) {
  return [bean, ...Object.values(bean).flatMap(objectsIn)];
}
