/** A customer, who knows the shop only by its address. */
export async function visit(address: string): Promise<void> {
  async function ask(path: string, order?: object): Promise<void> {
    const post = order && {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(order),
    };
    console.log(post ? `\nPOST ${path} ${post.body}` : `\nGET ${path}`);
    const response = await fetch(address + path, post);
    console.log(`${response.status} ${await response.text()}`);
  }

  await ask('/menu');
  await ask('/menu');
  await ask('/orders', { customer: 'Ada', drink: 'mocha', cups: 2 });
  await ask('/orders', { customer: 'Ada', drink: 'mocha', cups: 9 });
  await ask('/orders', { customer: 'Ada', drink: 'mocha', cups: 'many' });
  await ask('/orders/Ada');
}
