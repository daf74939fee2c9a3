<script>
const { text, tone = 'plain' } = $props();
</script>

<span class="badge {tone}">{text}</span>
