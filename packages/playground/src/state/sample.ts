/** About 30 MB of orders, for a visitor with no large file at hand. Blocks repeat, so making it takes no time. */
export const sampleFile = (): File => {
  const orders = Array.from({ length: 1000 }, (_, index) => ({
    id: index,
    customer: { name: `Customer ${index}`, email: `customer${index}@example.com` },
    items: [{ product: `Product ${index % 97}`, price: (index * 37) / 100 }],
    paid: index % 3 > 0
  }))
  const block = new Blob([JSON.stringify(orders).slice(1, -1)])
  const blocks = Array.from({ length: 200 }, (_, index) => [index === 0 ? "[" : ",", block])
  return new File([...blocks.flat(), "]"], "sample.json")
}
