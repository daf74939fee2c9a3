<script>
import Card from './card.svelte';
import Layout from './layout.svelte';

const { title, user, query, products } = $props();
</script>

<Layout {title} {user}>
  <p>{products.length} results for {query}</p>
  {#each products as product, index}
    <Card {product} featured={index < 3}>
      <button type="button" disabled={product.stock === 0}>Add to basket</button>
    </Card>
  {/each}
</Layout>
