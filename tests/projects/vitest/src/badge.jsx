/** @jsx h */
export const h = (tag, properties, ...children) => ({ tag, ...properties, children });

export const Badge = ({ count, kind }) => (
  <b
    hidden={count == 0} // differs
    loud={kind != "quiet"} // same, fixed
  >
    a == b
  </b>
);
