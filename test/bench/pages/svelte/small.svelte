<script>
import Badge from './badge.svelte';
import Field from './field.svelte';
import Layout from './layout.svelte';

const { title, user, plan, fields } = $props();
</script>

<Layout {title} {user}>
  <p><Badge text={plan} tone="loud" /></p>
  <form method="post">
    {#each fields as field}<Field {field} />{/each}
    <button>Save</button>
  </form>
</Layout>
