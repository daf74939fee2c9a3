<script>
const { href, label } = $props();
</script>

<a class="link" {href}>{label}</a>
