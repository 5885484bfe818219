CALL () {
<query>
}
WITH source, target, null AS origin, time AS times, <until> AS until
<groups>
