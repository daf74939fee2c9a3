<script>
const { label, value } = $props();
</script>

<div class="stat"><dt>{label}</dt><dd>{value}</dd></div>
