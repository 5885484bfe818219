EXPLAIN <query>
