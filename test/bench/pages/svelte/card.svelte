<script>
import Badge from './badge.svelte';

const { product, featured = false, children } = $props();
</script>

<article class="card{featured ? ' featured' : ''}" data-id={product.id}>
  <img src={product.image} alt={product.name} loading="lazy">
  <h2><a href="/products/{product.id}">{product.name}</a></h2>
  <p class="summary">{product.summary}</p>
  <ul class="tags">
    {#each product.tags as tag}<li><Badge text={tag} /></li>{/each}
  </ul>
  {#if product.stock > 0}
    <p class="price">{product.price} €</p>
  {:else}
    <p class="sold-out">Sold out</p>
  {/if}
  <footer>{@render children()}</footer>
</article>
