export default function byHand() {
  return (bean) => bean.byHand;
}
