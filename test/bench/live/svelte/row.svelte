<script>
const { row, onremove } = $props();
</script>

<tr><td>{row.id}</td><td><a class="label">{row.label}</a></td><td><button class="remove" onclick={onremove}>Remove</button></td></tr>
