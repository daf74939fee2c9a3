<script>
import Item from './item.svelte';

const { ids, load } = $props();
</script>

<ul>{#each ids as id}<Item {id} {load} />{/each}</ul>
