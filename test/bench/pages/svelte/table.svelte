<script>
import Layout from './layout.svelte';
import Row from './row.svelte';

const { title, user, orders } = $props();
</script>

<Layout {title} {user}>
  <table>
    <tbody>
      {#each orders as order}<Row {order} />{/each}
    </tbody>
  </table>
</Layout>
