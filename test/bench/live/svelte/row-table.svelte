<script>
import Row from './row.svelte';

const { rows: given } = $props();
const rows = $state(given);
</script>

<table><tbody>{#each rows as row, index (row.id)}<Row {row} onremove={() => rows.splice(index, 1)} />{/each}</tbody></table>
